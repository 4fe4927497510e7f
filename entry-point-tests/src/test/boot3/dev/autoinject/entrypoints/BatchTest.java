package dev.autoinject.entrypoints;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.entrypoints.support.Visit;
import dev.autoinject.entrypoints.support.Visits;
import java.util.List;
import org.springframework.batch.core.Job;
import org.springframework.batch.core.JobParametersBuilder;
import org.springframework.batch.core.StepExecution;
import org.springframework.batch.core.annotation.BeforeStep;
import org.springframework.batch.core.configuration.annotation.StepScope;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.launch.JobLauncher;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.item.ItemProcessor;
import org.springframework.batch.item.support.ListItemReader;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.transaction.PlatformTransactionManager;

/** Spring Batch's generations keep their classes in different packages. */
class BatchTest extends BatchChecks {
    @Service
    static class Pricing implements ItemProcessor<String, String> {
        @Inject
        Visit visit;

        private String step;

        @BeforeStep
        void before(StepExecution execution) {
            step = execution.getStepName();
        }

        @Override
        public String process(String item) {
            return step + " " + visit.getId();
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Jobs {
        @Bean
        @StepScope
        ListItemReader<String> reader() {
            return new ListItemReader<>(List.of("tea", "milk"));
        }

        @Bean
        Job job(
                JobRepository repository,
                PlatformTransactionManager transactions,
                ListItemReader<String> reader,
                Pricing pricing,
                Visits visits) {
            return new JobBuilder("job", repository)
                    .start(new StepBuilder("pricing", repository)
                            .<String, String>chunk(1, transactions)
                            .reader(reader)
                            .processor(pricing)
                            .writer(chunk -> chunk.forEach(item -> visits.note("written", item)))
                            .build())
                    .build();
        }

        @Bean
        Launch launch(JobLauncher launcher, Job job) {
            return () -> launcher.run(
                    job, new JobParametersBuilder().addLong("run", 2L).toJobParameters());
        }
    }
}
