package dev.autoinject.internal.reliance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.context.support.WebApplicationContextUtils;

/** An application behaves the same without the entries that serve only speed. */
class FallBackTest {
    record Tariff(String name) {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Offer implements InitializingBean {
        @Inject
        Tariff tariff;

        @Inject
        List<Tariff> all;

        @Inject
        ApplicationContext context;

        @Inject
        WebRequest request;

        boolean initialised;

        @Override
        public void afterPropertiesSet() {
            initialised = true;
        }

        @Async
        public CompletableFuture<String> describe() {
            return CompletableFuture.completedFuture(tariff.name() + " of " + all.size() + ", " + initialised + ", "
                    + (context != null && request != null) + ", "
                    + Thread.currentThread().getName().startsWith("SimpleAsync"));
        }
    }

    @EnableAsync(proxyTargetClass = true)
    static class Tasks {}

    static Stream<Reliance> fallingBack() {
        return Stream.of(Reliance.values()).filter(entry -> !entry.absence.stops());
    }

    @ParameterizedTest
    @MethodSource("fallingBack")
    void servicesAreMadeAlikeAndSeeBeansChange(Reliance missing) {
        try (Probes probes = Probes.failing(missing)) {
            Wiring.of(Offer.class, Tasks.class)
                    .with(runner -> runner.withInitializer(context -> {
                        context.getBeanFactory().registerSingleton("tariff", new Tariff("usual"));
                        WebApplicationContextUtils.registerWebApplicationScopes(context.getBeanFactory());
                    }))
                    .runOnce(app -> {
                        DefaultListableBeanFactory beanFactory =
                                (DefaultListableBeanFactory) app.context().getBeanFactory();
                        assertOffers(app, "usual of 1");
                        assertThat(app.route(Offer.class).path())
                                .isEqualTo(missing == Reliance.PLANS ? "spring" : "planned");

                        beanFactory.destroySingleton("tariff");
                        beanFactory.registerSingleton("tariff", new Tariff("swapped"));
                        assertOffers(app, "swapped of 1");

                        RootBeanDefinition late = new RootBeanDefinition(Tariff.class, () -> new Tariff("late"));
                        late.setPrimary(true);
                        beanFactory.registerBeanDefinition("late", late);
                        assertOffers(app, "late of 2");

                        beanFactory.removeBeanDefinition("late");
                        assertOffers(app, "swapped of 1");

                        beanFactory.addBeanPostProcessor(new Noting(app.journal()));
                        assertOffers(app, "swapped of 1");
                        assertThat(app.log()).hasSize(4);
                    });
            assertThat(probes.probed()).contains(missing);
        }
    }

    record Noting(Journal journal) implements BeanPostProcessor {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            if (bean instanceof Offer) {
                journal.add("seen");
            }
            return bean;
        }
    }

    /** The first instances take Spring's path, and the later ones a plan. */
    private static void assertOffers(Wiring.App app, String tariffs) {
        for (int i = 0; i < 4; i++) {
            assertThat(app.inScope(() -> app.get(Offer.class).describe().get()))
                    .isEqualTo(tariffs + ", true, true, true");
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Needy(ApplicationContext context, Tariff missing) {}

    @Test
    void aMissingBeanIsNotTakenForAResolvableDependency() {
        try (Probes probes = Probes.failing(Reliance.RESOLVABLE_DEPENDENCIES)) {
            assertThat(Wiring.of(Needy.class).onlyError()).contains("MISSING_SERVICE", "Tariff");
        }
    }
}
