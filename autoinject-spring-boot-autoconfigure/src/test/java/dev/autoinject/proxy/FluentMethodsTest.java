package dev.autoinject.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.InScope;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;

class FluentMethodsTest {
    public interface Query {
        Query where(String condition);

        Query copy();

        List<String> conditions();
    }

    static class Conditions implements Query {
        private final List<String> conditions = new ArrayList<>();

        @Override
        public Conditions where(String condition) {
            conditions.add(condition);
            return this;
        }

        @Override
        public Query copy() {
            return new Conditions();
        }

        @Override
        public List<String> conditions() {
            return conditions;
        }

        protected Object inherited() {
            return this;
        }
    }

    @Service(types = Query.class)
    static class Open extends Conditions {}

    @Service(types = Query.class)
    static final class Closed extends Conditions {}

    @Decorates(Query.class)
    record PassingOn(Query inner) implements Query {
        @Override
        public Query where(String condition) {
            return inner.where(condition);
        }

        @Override
        public Query copy() {
            return inner.copy();
        }

        @Override
        public List<String> conditions() {
            return inner.conditions();
        }
    }

    static class Advising implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return bean instanceof Conditions ? new ProxyFactory(bean).getProxy() : bean;
        }
    }

    record Holder(Query query) {}

    private static void keepsNoOnesInstance(Class<?>... classes) {
        Wiring.of(classes).with(runner -> runner.withBean(Holder.class)).run(app -> {
            Query proxy = app.bean(Holder.class).query();
            Query kept = app.inScope(() -> proxy.where("alice"));
            assertThat(kept).isSameAs(proxy);
            assertThat(app.inScope(() -> kept.where("bob").conditions())).containsExactly("bob");
            assertThat(app.inScope(proxy::copy)).isExactlyInstanceOf(Conditions.class);
        });
    }

    @ParameterizedTest
    @ValueSource(classes = {Open.class, Closed.class})
    void aMethodThatReturnsItsTargetReturnsTheProxy(Class<?> service) {
        keepsNoOnesInstance(service);
        keepsNoOnesInstance(service, Advising.class);
    }

    @ParameterizedTest
    @ValueSource(classes = {Open.class, Closed.class})
    void soDoesADecoratorThatReturnsTheLayerBelowIt(Class<?> service) {
        keepsNoOnesInstance(service, PassingOn.class);
        keepsNoOnesInstance(service, PassingOn.class, Advising.class);
    }

    @Service
    static class Apart extends Conditions {
        @InScope
        public Apart run() {
            return this;
        }
    }

    @Test
    void soDoProtectedMethodsAndThoseWithAScopeOfTheirOwn() {
        Wiring.of(Apart.class).run(app -> {
            Apart proxy = app.bean(Apart.class);
            assertThat(app.inScope(proxy::inherited)).isSameAs(proxy);
            assertThat(proxy.run()).isSameAs(proxy);
        });
    }

    public interface Builder<B> {
        B reset();
    }

    @Service(types = Builder.class)
    static final class FinalBuilder implements Builder<FinalBuilder> {
        @Override
        public FinalBuilder reset() {
            return this;
        }
    }

    record BuilderHolder(Builder<FinalBuilder> builder) {}

    @Test
    void aCallerThatIsPromisedAClassThatNoProxyCanBeGetsTheInstance() {
        Wiring.of(FinalBuilder.class, BuilderHolder.class)
                .run(app -> app.inScope(() -> {
                    FinalBuilder result =
                            app.bean(BuilderHolder.class).builder().reset();
                    return assertThat(result).isSameAs(app.get(Builder.class));
                }));
    }
}
