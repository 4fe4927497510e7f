package dev.autoinject.disposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.internal.container.Container;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

class DisposalTest {
    @Service
    static class Connection extends Tracked {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Cursor extends Tracked {
        @Inject
        Connection connection;
    }

    @Service
    static class Query extends Tracked {
        @Inject
        Cursor cursor;

        @Inject
        Injector injector;

        @Override
        public void close() {
            journal.add("connection closes: " + injector.get(Connection.class).closes());
            super.close();
        }
    }

    @Test
    void dependentsGoFirstWhileTheScopeCanStillBeRead() {
        Wiring.of(Connection.class, Cursor.class, Query.class).run(app -> {
            app.inScope(() -> app.get(Query.class));
            assertThat(app.log())
                    .containsExactly("connection closes: 0", "closed Query", "closed Cursor", "closed Connection");
        });
    }

    @Test
    void aTransientFromGetBeanGoesBeforeWhatItsProxyMadeLater() {
        Wiring.of(Connection.class, Cursor.class).run(app -> {
            app.inScope(() -> app.context().getBean(Cursor.class).connection.id());
            assertThat(app.log()).containsExactly("closed Cursor", "closed Connection");
        });
    }

    @Service
    static class Deferring extends Tracked {
        @Inject
        ObjectProvider<Connection> connection;

        @Override
        public void close() {
            journal.add("connection closes: " + connection.getObject().closes());
            super.close();
        }
    }

    @Service
    static class Above extends Tracked {
        @Inject
        Deferring deferring;
    }

    @Test
    void aDependencyMadeAfterItsDependentStillOutlastsIt() {
        Wiring.of(Connection.class, Deferring.class, Above.class).run(app -> {
            app.inScope(() -> app.get(Above.class).deferring.connection.getObject());
            app.inScope(() -> app.get(Above.class));
            List<String> once =
                    List.of("closed Above", "connection closes: 0", "closed Deferring", "closed Connection");
            assertThat(app.log())
                    .isEqualTo(Stream.concat(once.stream(), once.stream()).toList());
        });
    }

    static class CallbackBase {
        @Inject
        Journal journal;

        @PreDestroy
        private void stop() {
            journal.add("base stop");
        }
    }

    @Service
    static class Callbacks extends CallbackBase implements DisposableBean {
        @PreDestroy
        private void stop() {
            throw new IllegalArgumentException("first");
        }

        @Override
        public void destroy() throws IOException {
            throw new IOException("second");
        }
    }

    @Test
    void aFailureStopsNothingAndCloseThrowsThemAll() {
        Wiring.of(Connection.class, Callbacks.class).failing(Callbacks.class).run(app -> {
            ServiceScope scope = app.injector().openScope();
            scope.get(Connection.class);
            scope.get(Callbacks.class);
            assertThat(catchThrowable(scope::close).getSuppressed())
                    .extracting(Throwable::getMessage)
                    .containsExactly("first", "second");
            scope.close();
            assertThat(app.log()).containsExactly("base stop", "closed Connection");
            assertThat(app.injector().currentScope()).isEmpty();
            assertThatThrownBy(() -> scope.get(Journal.class)).hasMessageContaining("the scope is closed");
            assertThatThrownBy(() -> scope.wrap(() -> {})).hasMessageContaining("the scope is closed");
        });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aScopeThatTheLibraryOpenedLogsItsFailures(CapturedOutput output) {
        Wiring.of(Callbacks.class).runOnce(app -> {
            app.injector().propagating(Runnable::run).execute(() -> app.get(Callbacks.class));
            assertThat(output)
                    .contains("could not be disposed", "IllegalArgumentException: first", "IOException: second");
            assertThat(app.bean(Container.class).scopes().disposalFailures()).isEqualTo(2);
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Buffer extends Tracked {}

    static class Switch {
        boolean broken;
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Fragile {
        Fragile(Buffer buffer, Switch state) {
            if (state.broken) {
                throw new ArithmeticException("half way");
            }
        }
    }

    @Lazy
    @Service(lifetime = Lifetime.SINGLETON)
    static class FragileSingleton extends Fragile {
        FragileSingleton(Buffer buffer, Switch state) {
            super(buffer, state);
        }
    }

    @Test
    void whatWasMadeBeforeAFailureIsDisposed() {
        Wiring.of(Buffer.class, Switch.class, Fragile.class, FragileSingleton.class)
                .run(app -> {
                    app.bean(Switch.class).broken = true;
                    app.inScope(() -> assertThatThrownBy(() -> app.get(Fragile.class))
                            .isInstanceOf(BeanCreationException.class)
                            .hasRootCauseMessage("half way"));
                    assertThatThrownBy(() -> app.get(Fragile.class)).hasRootCauseMessage("half way");
                    assertThatThrownBy(() -> app.get(FragileSingleton.class)).hasRootCauseMessage("half way");
                    assertThat(app.log()).containsExactly("closed Buffer", "closed Buffer", "closed Buffer");
                });
    }

    @Test
    void aTransientWithNoOwnerIsTheCallersAlone() {
        Wiring.of(Buffer.class).run(app -> {
            WeakReference<Buffer> buffer = new WeakReference<>(app.get(Buffer.class));
            TestApp.eventually(() -> {
                System.gc();
                assertThat(buffer.get()).isNull();
            });
            app.context().close();
            assertThat(app.log()).isEmpty();
        });
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Pool extends Tracked {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Lease extends Tracked {
        @Inject
        Pool pool;
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Cache extends Tracked {
        @Inject
        Buffer buffer;

        @Inject
        Lease lease;
    }

    @Test
    void shutdownEndsSingletonsThenTheirTransientsThenScopesThatUseNone() {
        Wiring.of(Cache.class, Buffer.class, Lease.class, Pool.class, Connection.class)
                .run(app -> {
                    ServiceScope scope = app.injector().openScope();
                    scope.get(Connection.class);
                    app.context().close();
                    scope.close();
                    assertThat(app.log())
                            .containsExactly(
                                    "closed Cache",
                                    "closed Lease",
                                    "closed Buffer",
                                    "closed Pool",
                                    "closed Connection");
                    assertThatThrownBy(() -> app.get(Pool.class)).hasMessageContaining("context is closed");
                });
    }

    @Test
    void nestedScopesShareNothingAndMayCloseInAnyOrder() {
        Wiring.of(Connection.class).run(app -> {
            ServiceScope outer = app.injector().openScope();
            Connection first = app.get(Connection.class);
            try (ServiceScope inner = app.injector().openScope()) {
                assertThat(app.get(Connection.class)).isNotSameAs(first);
                assertThat(outer.get(Connection.class)).isSameAs(first);
            }
            assertThat(app.injector().currentScope()).containsSame(outer);
            ServiceScope last = app.injector().openScope();
            CompletableFuture.runAsync(outer::close).join();
            assertThat(app.injector().currentScope()).containsSame(last);
            last.close();
            assertThat(app.injector().currentScope()).isEmpty();
            assertThat(app.log()).hasSize(2);
            assertThat(app.openScopes()).isZero();
        });
    }

    static class Configured {
        @Bean(destroyMethod = "finish")
        Finishing finishing() {
            return new Finishing();
        }
    }

    @Service
    static class Finishing extends Tracked {
        void finish() {
            journal.add("finished");
        }
    }

    @Test
    void aBeanMethodsDestroyMethodReplacesClose() {
        Wiring.of(Configured.class).run(app -> {
            app.inScope(() -> app.get(Finishing.class));
            assertThat(app.log()).containsExactly("finished");
        });
    }

    static class Visit {
        @Inject
        Buffer buffer;
    }

    @Test
    void aBeanOfAnotherSpringScopeKeepsItsTransientsUntilThatScopeEnds() {
        MockHttpServletRequest request = new MockHttpServletRequest();
        RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request));
        try {
            Wiring.of(Buffer.class)
                    .with(runner -> runner.withInitializer(context -> context.getBeanFactory()
                                    .registerScope(
                                            "session", new org.springframework.web.context.request.SessionScope()))
                            .withBean(Visit.class, Visit::new, definition -> definition.setScope("session")))
                    .runOnce(app -> {
                        Buffer buffer = app.inScope(() -> app.bean(Visit.class).buffer);
                        assertThat(buffer.closes()).isZero();
                        request.getSession().invalidate();
                        assertThat(buffer.closes()).isOne();
                    });
        } finally {
            RequestContextHolder.resetRequestAttributes();
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Part extends Tracked {}

    @Scope("prototype")
    static class Prototype {
        @Inject
        Part part;
    }

    @Test
    void aPrototypesTransientEndsWithTheCurrentScope() {
        Wiring.of(Part.class, Prototype.class).run(app -> {
            assertThat(app.inScope(() -> app.bean(Prototype.class)).part.closes())
                    .isOne();
            assertThat(app.bean(Prototype.class).part.closes()).isZero();
        });
    }
}
