package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.entrypoints.support.App;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.stereotype.Component;

/** A job whose processor is a scoped service with a {@code @BeforeStep} method. */
abstract class BatchChecks extends EntryPointChecks {
    interface Launch {
        void run() throws Exception;
    }

    @Component
    static class Nightly {
        @Inject
        Launch launch;

        @InScope
        void run() throws Exception {
            launch.run();
        }
    }

    @Override
    App start() {
        return App.start("batch,jdbc", false, List.of(BatchChecks.class, getClass()));
    }

    @Test
    void aJobRunsInTheScopeOfWhatLaunchesIt() throws Exception {
        assertThat(visits.now("written")).as("by Boot's runner").containsExactly("pricing 1", "pricing 1");

        app.get(Nightly.class).run();
        assertThat(visits.now("written")).containsExactly("pricing 1", "pricing 1", "pricing 2", "pricing 2");
    }
}
