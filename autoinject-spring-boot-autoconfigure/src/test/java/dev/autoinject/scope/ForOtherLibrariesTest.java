package dev.autoinject.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Journal;
import dev.autoinject.support.ThreadState;
import dev.autoinject.support.Wiring;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.task.TaskDecorator;

/** The public means with which an application gives another library's work a scope. */
@ExtendWith(OutputCaptureExtension.class)
class ForOtherLibrariesTest {
    @ScopeValue
    record Job(String name) {}

    @Service
    record Work(Journal journal) implements AutoCloseable {
        @Override
        public void close() {
            journal.add("closed");
        }
    }

    private static Throwable onAnotherThread(Runnable action) {
        return CompletableFuture.supplyAsync(() -> catchThrowable(action::run), task -> new Thread(task).start())
                .join();
    }

    @Test
    void aDetachedScopeInheritsNothingAndAnyThreadMayCloseIt() {
        Wiring.of(Work.class).run(app -> {
            ServiceScope detached =
                    app.as(new Job("outer"), () -> app.injector().detachedScope());
            assertThat(app.injector().currentScope()).isEmpty();
            try (ServiceScope.Entry entry = detached.enter()) {
                assertThat(app.injector().find(Job.class)).isEmpty();
                app.get(Work.class);
            }
            assertThat(app.log()).isEmpty();
            assertThat(onAnotherThread(detached::close)).isNull();
            assertThat(app.log()).containsExactly("closed");
            assertThatIllegalStateException().isThrownBy(detached::enter);
        });
    }

    @Test
    void anEntryHoldsItsScopeAndBelongsToItsThread() {
        Wiring.of(Work.class)
                .run(app -> app.as(new Job("outer"), () -> {
                    ServiceScope detached = app.injector().detachedScope(new Job("inner"));
                    ServiceScope.Entry entry = detached.enter();
                    detached.close();
                    app.get(Work.class);
                    assertThat(onAnotherThread(entry::close)).isInstanceOf(IllegalStateException.class);
                    assertThat(app.get(Job.class).name()).isEqualTo("inner");
                    assertThat(app.log()).isEmpty();
                    entry.close();
                    entry.close();
                    assertThat(app.log()).containsExactly("closed");
                    return assertThat(app.get(Job.class).name()).isEqualTo("outer");
                }));
    }

    @Test
    void closingAnEntryClosesTheScopesAndEntriesLeftOpenInside(CapturedOutput output) {
        Wiring.of(Work.class).runOnce(app -> {
            try (ServiceScope outer = app.injector().detachedScope();
                    ServiceScope inner = app.injector().detachedScope();
                    ServiceScope.Entry entry = outer.enter()) {
                inner.enter();
                app.get(Work.class);
                app.injector().openScope();
                app.get(Work.class);
            }
            assertThat(ThreadState.isClean()).isTrue();
            assertThat(app.openScopes()).isZero();
            assertThat(app.log()).containsExactly("closed", "closed");
            assertThat(output.getAll())
                    .contains("ServiceScope.enter() was left open", "Injector.openScope() was left open");
        });
    }

    @Test
    void theTaskDecoratorCarriesTheSubmittersScope() {
        Wiring.of(Work.class).run(app -> {
            TaskDecorator decorator = app.injector().taskDecorator();
            Runnable task = () -> app.journal()
                    .add(app.get(Work.class).getClass().getSimpleName() + " "
                            + app.injector().find(Job.class).map(Job::name).orElse("none"));
            Runnable carried = app.as(new Job("export"), () -> decorator.decorate(task));
            assertThat(onAnotherThread(carried)).isNull();
            assertThat(onAnotherThread(decorator.decorate(task))).isNull();
            assertThat(app.log()).containsExactly("Work export", "closed", "Work none", "closed");
        });
    }
}
