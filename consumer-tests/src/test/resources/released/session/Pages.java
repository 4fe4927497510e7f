package session;

import dev.autoinject.Inject;
import dev.autoinject.InjectAll;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringException;
import jakarta.inject.Provider;
import java.io.Serializable;
import java.util.Map;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Lazy;
import org.springframework.web.context.annotation.SessionScope;
import session.Services.Basket;
import session.Services.Counter;
import session.Services.Draft;
import session.Services.Kind;
import session.Services.Shouter;
import session.Services.Text;
import session.Services.Theme;
import session.Services.Upload;

/** Session beans, each of which holds one kind of the library's objects. */
final class Pages {
    private Pages() {}

    abstract static class Page implements Serializable {
        private boolean opened;

        /** Runs before the session is stored. */
        void open() {
            opened = true;
            prepare();
        }

        void prepare() {
            use();
        }

        /** Runs after the session is read. Spring would silently make a bean that the session had lost. */
        String resume() {
            return opened ? use() : "a new bean";
        }

        abstract String use();
    }

    @SessionScope
    static class ClassProxy extends Page {
        @Inject
        Basket basket;

        @Override
        String use() {
            return basket.add();
        }
    }

    @SessionScope
    static class InterfaceProxy extends Page {
        @Inject
        Counter clicks;

        @Override
        String use() {
            return clicks.next();
        }
    }

    @SessionScope
    static class DefaultImplementation extends Page {
        @Inject
        Theme theme;

        @Override
        String use() {
            return theme.apply();
        }
    }

    @SessionScope
    static class ProviderFields extends Page {
        @Inject
        ObjectProvider<Basket> basket;

        @Inject
        @Qualifier("views")
        Provider<Counter> counter;

        @Override
        String use() {
            return basket.getObject().add() + ", " + counter.get().next();
        }
    }

    @SessionScope
    static class ProviderParameters extends Page {
        private final ObjectProvider<Basket> basket;
        private final Provider<Counter> counter;

        @Inject
        ProviderParameters(ObjectProvider<Basket> basket, @Qualifier("views") Provider<Counter> counter) {
            this.basket = basket;
            this.counter = counter;
        }

        @Override
        String use() {
            return basket.getObject().add() + ", " + counter.get().next();
        }
    }

    abstract static class Generic<T> extends Page {
        ObjectProvider<T> provider;

        @Inject
        void set(ObjectProvider<T> provider) {
            this.provider = provider;
        }
    }

    /** Only the subclass says what the parameter asks for. */
    @SessionScope
    static class InheritedProvider extends Generic<Basket> {
        @Override
        String use() {
            return provider.getObject().add();
        }
    }

    @InjectAll
    @SessionScope
    static class ImplicitProvider extends Page {
        ObjectProvider<Basket> basket;

        @Override
        String use() {
            return basket.getObject().add();
        }
    }

    @SessionScope
    static class AutowiredPoints extends Page {
        @Autowired
        ObjectProvider<Basket> basket;

        @Lazy
        @Autowired
        Counter views;

        @Override
        String use() {
            return basket.getObject().add() + ", " + views.next();
        }
    }

    @SessionScope
    static class KeyedProviders extends Page {
        @Inject
        Map<Kind, ObjectProvider<Counter>> springs;

        @Inject
        Map<Kind, Provider<Counter>> jakartas;

        @Override
        String use() {
            return springs.get(Kind.CLICKS).getObject().next() + ", "
                    + jakartas.get(Kind.VIEWS).get().next();
        }
    }

    @SessionScope
    static class UnresolvedLazy extends Page {
        @Lazy
        @Inject
        Counter views;

        @Lazy
        @Inject
        Text text;

        @Override
        void prepare() {}

        @Override
        String use() {
            return views.next() + ", " + text.type();
        }
    }

    @SessionScope
    static class ResolvedLazy extends Page {
        @Lazy
        @Inject
        Text text;

        @Override
        String use() {
            return text.type();
        }
    }

    @SessionScope
    static class KeptInjector extends Page {
        @Inject
        Injector injector;

        @Override
        String use() {
            return injector.get(Basket.class).add();
        }
    }

    @SessionScope
    static class AdvisedTransient extends Page {
        @Inject
        Shouter slogan;

        @Override
        String use() {
            return slogan.shout();
        }
    }

    @SessionScope
    static class DisposableTransient extends Page {
        @Inject
        Draft draft;

        @Override
        String use() {
            return draft.edit();
        }
    }

    /** The bean is destroyed first, and then its transients, newest first. */
    @SessionScope
    static class DisposableBeanAndTransients extends Page implements DisposableBean {
        private final Draft draft;

        @Inject
        DisposableBeanAndTransients(Draft draft, Upload upload) {
            this.draft = draft;
        }

        @Override
        String use() {
            return draft.edit();
        }

        @Override
        public void destroy() {
            App.report("destroyed the bean");
        }
    }

    /** An application may keep an exception for its error page. */
    @SessionScope
    static class KeptFailures extends Page {
        @Inject
        transient Injector injector;

        private WiringException missing;
        private IllegalStateException closed;

        @Override
        void prepare() {
            try {
                injector.get(Thread.class);
            } catch (WiringException failure) {
                missing = failure;
            }
            ServiceScope scope = injector.openScope();
            scope.close();
            try {
                scope.get(Basket.class);
            } catch (IllegalStateException failure) {
                closed = failure;
            }
        }

        @Override
        String use() {
            return missing.getProblems().get(0).code() + ", "
                    + (closed.getMessage().contains("the scope is closed") ? "scope closed" : closed);
        }
    }
}
