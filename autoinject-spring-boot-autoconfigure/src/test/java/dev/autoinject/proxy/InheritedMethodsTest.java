package dev.autoinject.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.test.util.ReflectionTestUtils;

class InheritedMethodsTest {
    public interface Slot<T> {
        void put(T value);

        T get();
    }

    static class Text {
        String value;

        public void put(String value) {
            this.value = value;
        }

        public String get() {
            return value;
        }
    }

    @Service(types = {Slot.class, Mine.class})
    static class Mine extends Text implements Slot<String> {}

    record Holder(Slot<String> slot, Mine mine) {}

    @Test
    void aGenericMethodThatASuperclassImplementsReachesEachUsersOwnInstance() {
        Wiring.of(Mine.class, Holder.class).run(app -> {
            Slot<String> slot = app.bean(Holder.class).slot();
            assertThat(app.inScope(() -> {
                        slot.put("alice");
                        return app.get(Mine.class).value;
                    }))
                    .isEqualTo("alice");
            assertThat(app.inScope(slot::get)).isNull();
        });
    }

    @Decorates(Slot.class)
    record Trimming(Slot<String> inner) implements Slot<String> {
        @Override
        public void put(String value) {
            inner.put(value.strip());
        }

        @Override
        public String get() {
            return "<" + inner.get() + ">";
        }
    }

    private static List<String> putAndGetByBothTypes(Wiring.App app) {
        Holder holder = app.bean(Holder.class);
        return app.inScope(() -> {
            holder.slot().put(" a ");
            String first = holder.mine().get();
            holder.mine().put(" b ");
            return List.of(first, holder.slot().get());
        });
    }

    @Test
    void itIsDecoratedWhicheverTypeItIsCalledThrough() {
        Wiring.of(Mine.class, Trimming.class, Holder.class)
                .run(app -> assertThat(putAndGetByBothTypes(app)).containsExactly("<a>", "<b>"));
    }

    static class ByInterfaces implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return bean instanceof Mine ? new ProxyFactory(bean).getProxy() : bean;
        }
    }

    @Test
    void itIsReachedBehindInterfaceBasedAdvice() {
        Wiring.of(Mine.class, ByInterfaces.class, Holder.class)
                .run(app -> assertThat(putAndGetByBothTypes(app)).containsExactly(" a ", " b "));
    }

    @Service
    @SuppressWarnings("serial")
    static class Recent extends ArrayList<String> {
        Recent() {
            super(List.of("a", "b", "c"));
        }

        static void dropFirst(Recent recent) {
            recent.removeRange(0, 1);
        }
    }

    @Test
    void aProtectedMethodOfTheJdkIsForwarded() {
        Wiring.of(Recent.class)
                .run(app -> assertThat(app.inScope(() -> {
                            Recent.dropFirst(app.bean(Recent.class));
                            return List.copyOf(app.get(Recent.class));
                        }))
                        .containsExactly("b", "c"));
    }

    @Service
    static class Finalized {
        boolean finalized;

        @Override
        @SuppressWarnings({"deprecation", "removal"})
        protected void finalize() {
            finalized = true;
        }
    }

    @Test
    void aFinalizerDoesNotRunOnTheProxy() {
        Wiring.of(Finalized.class).runOnce(app -> {
            Finalized proxy = app.bean(Finalized.class);
            ReflectionTestUtils.invokeMethod(proxy, "finalize");
            assertThat(proxy.finalized).isFalse();
        });
    }
}
