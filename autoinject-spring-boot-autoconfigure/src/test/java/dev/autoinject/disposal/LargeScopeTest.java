package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.ThreadState;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Scopes that hold much, or follow each other without a gap. */
@ExtendWith(OutputCaptureExtension.class)
class LargeScopeTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Row extends Tracked {}

    @Service
    static class Import extends Tracked {
        @Inject
        ObjectProvider<Row> rows;
    }

    @Test
    void manyInstancesAreOneWarningAndGoAfterTheirUser(CapturedOutput output) {
        Wiring.of(Row.class, Import.class).runOnce(app -> {
            List<Row> rows = app.inScope(() -> Stream.generate(app.get(Import.class).rows::getObject)
                    .limit(25_000)
                    .toList());
            assertThat(rows).allMatch(row -> row.closes() == 1);
            assertThat(app.log()).hasSize(25_001).first().isEqualTo("closed Import");
            assertThat(output.getAll())
                    .containsOnlyOnce("more than 10,000 instances")
                    .contains(Row.class.getName(), "Fix:");
        });
    }

    @Test
    void openingTheNextScopeBeforeClosingTheLastKeepsNothing() {
        Wiring.of(Row.class).runOnce(app -> {
            ServiceScope last = app.injector().openScope();
            WeakReference<Object> first = new WeakReference<>(ThreadState.innermostEntry());
            assertThat(first.get()).isNotNull();
            for (int i = 0; i < 5; i++) {
                ServiceScope next = app.injector().openScope();
                last.close();
                last = next;
            }
            TestApp.eventually(() -> {
                System.gc();
                assertThat(first.get()).isNull();
            });
            last.close();
        });
    }
}
