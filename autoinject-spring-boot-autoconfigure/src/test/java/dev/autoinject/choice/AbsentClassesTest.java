package dev.autoinject.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.WiringException;
import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import dev.autoinject.support.Journal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.OverridingClassLoader;
import org.springframework.util.ClassUtils;

/** Libraries ship beans whose signatures name optional classes. */
class AbsentClassesTest {
    public static class Absent {}

    public interface Handler<T> {}

    @Lazy
    public static class InConstructor {
        public InConstructor(ObjectProvider<Absent> absent) {}
    }

    @Lazy
    public static class InBound {
        public InBound(Optional<List<? extends Absent>> absent) {}
    }

    @Lazy
    public static class InMembers {
        @Autowired
        ObjectProvider<Absent> field;

        @Inject
        Journal journal;

        @Autowired
        void set(Map<String, ? extends Absent> absent) {}
    }

    @Lazy
    public static class InPlainSignatures {
        Absent field;

        public InPlainSignatures(Absent absent) {}
    }

    @Lazy
    public static class InSupertype implements Handler<Absent> {}

    public static class InBeanMethods {
        @Bean
        @Lazy
        static StringBuilder takesOne(ObjectProvider<Absent> absent) {
            return new StringBuilder();
        }
    }

    public static class InUnusedMembers {
        List<Absent> field;

        @Inject
        Journal journal;

        List<Absent> method(List<Absent> absent) {
            return absent;
        }
    }

    @Service
    public static class Handling {
        @Inject
        List<Handler<String>> handlers;
    }

    @Service
    public static class Needing {
        public Needing(ObjectProvider<Absent> absent) {}
    }

    @Lazy
    public static class Injecting {
        @Inject
        ObjectProvider<Absent> absent;
    }

    private static AnnotationConfigApplicationContext contextOf(String... names) {
        ClassLoader loader = new OverridingClassLoader(AbsentClassesTest.class.getClassLoader()) {
            @Override
            public Class<?> loadClass(String name) throws ClassNotFoundException {
                if (name.equals(Absent.class.getName())) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name);
            }

            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith(AbsentClassesTest.class.getName());
            }
        };
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        context.setClassLoader(loader);
        context.register(AutoInjectConfiguration.class, Journal.class);
        for (String name : names) {
            context.register(ClassUtils.resolveClassName(AbsentClassesTest.class.getName() + "$" + name, loader));
        }
        return context;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "InConstructor",
                "InBound",
                "InMembers",
                "InPlainSignatures",
                "InSupertype",
                "InBeanMethods",
                "InUnusedMembers"
            })
    void aBeanThatSpringAcceptsDoesNotStopStartUp(String name) {
        try (var context = contextOf(name, "Handling")) {
            context.refresh();
            assertThat(context.getBean(Injector.class).problems()).isEmpty();
        }
    }

    @Test
    void aServiceThatNeedsAnAbsentClassIsInTheReport() {
        try (var context = contextOf("Needing")) {
            assertThatThrownBy(context::refresh)
                    .isInstanceOf(WiringException.class)
                    .hasMessageContainingAll("$Needing", "Absent", "put the missing class on the class path");
        }
    }

    @Test
    void anInjectedMemberThatCannotBeReadIsNotSkippedInSilence() {
        try (var context = contextOf("Injecting")) {
            context.refresh();
            assertThat(context.getBean(Injector.class).problems())
                    .singleElement()
                    .satisfies(problem -> assertThat(problem.message()).contains("$Injecting", "Absent"));
        }
    }
}
