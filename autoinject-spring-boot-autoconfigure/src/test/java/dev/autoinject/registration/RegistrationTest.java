package dev.autoinject.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScan;
import dev.autoinject.ServiceScope;
import dev.autoinject.library.LibraryService;
import dev.autoinject.library.NotAService;
import dev.autoinject.librarytwo.OtherBase;
import dev.autoinject.scanned.ScanningApp;
import dev.autoinject.support.Journal;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.annotation.AliasFor;

class RegistrationTest {
    @Service
    static class Scoped extends Tracked {}

    @Service(lifetime = Lifetime.SINGLETON)
    static class Single extends Tracked {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Fresh extends Tracked {}

    @Test
    void eachLifetimeSharesItsInstanceAsFarAsItShould() {
        Wiring.of(Scoped.class, Single.class, Fresh.class).run(app -> {
            assertThat(app.get(Single.class)).isSameAs(app.inScope(() -> app.get(Single.class)));
            assertThat(app.get(Fresh.class)).isNotSameAs(app.get(Fresh.class));
            Scoped first = app.inScope(() -> {
                assertThat(app.get(Scoped.class))
                        .isSameAs(app.get(Scoped.class))
                        .isExactlyInstanceOf(Scoped.class);
                return app.get(Scoped.class);
            });
            assertThat(app.inScope(() -> app.get(Scoped.class))).isNotSameAs(first);
        });
    }

    @Test
    void lifetimesHoldWithoutAutoConfiguration() {
        try (var context = new AnnotationConfigApplicationContext(Journal.class, Fresh.class)) {
            assertThat(context.getBean(Fresh.class)).isNotSameAs(context.getBean(Fresh.class));
            assertThat(context.getBean(Fresh.class).closes()).isZero();
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Service(lifetime = Lifetime.TRANSIENT)
    @interface Disposable {
        @AliasFor(annotation = Service.class)
        Class<?>[] types() default {};
    }

    @Disposable(types = Runnable.class)
    static class Composed implements Runnable {
        @Override
        public void run() {}
    }

    static class Child extends Fresh {}

    @Test
    void worksAsAMetaAnnotationAndIsNotInherited() {
        Wiring.of(Composed.class, Child.class).run(app -> {
            assertThat(app.get(Runnable.class)).isNotSameAs(app.get(Runnable.class));
            assertThat(app.get(Child.class)).isSameAs(app.get(Child.class));
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT, name = "custom")
    static class Named {}

    @Test
    void aClassRegisteredTwiceIsOneServiceUnderItsName() {
        Wiring.of(Named.class)
                .with(runner -> runner.withInitializer(context -> ((BeanDefinitionRegistry) context)
                        .registerBeanDefinition(Named.class.getName(), new RootBeanDefinition(Named.class))))
                .run(app -> {
                    assertThat(app.context().getBeanNamesForType(Named.class)).containsExactly("custom");
                    assertThat(app.injector().get(Named.class, "custom")).isNotSameAs(app.get(Named.class));
                });
    }

    @Import(Fresh.class)
    static class Importing {
        @Bean
        Scoped made() {
            return new Scoped();
        }
    }

    @Test
    void isHonouredForImportsBeanMethodsAndSuppliers() {
        Wiring.of(Importing.class)
                .with(runner -> runner.withBean(Named.class, Named::new))
                .onSpringsPath(Named.class)
                .run(app -> {
                    assertThat(app.get(Fresh.class)).isNotSameAs(app.get(Fresh.class));
                    assertThat(app.get(Named.class)).isNotSameAs(app.get(Named.class));
                    assertThat(app.inScope(() -> app.get(Scoped.class)).closes())
                            .isOne();
                });
    }

    @ServiceScan(basePackageClasses = LibraryService.class)
    @ServiceScan(basePackages = {"dev.autoinject.librarytwo", "dev.autoinject.library"})
    @Import(LibraryService.class)
    static class Scanning {}

    @Test
    void serviceScanAddsServicesAndNothingElse() {
        Wiring.of(Scanning.class)
                .runOnce(app -> assertThat(app.context())
                        .hasSingleBean(LibraryService.class)
                        .hasSingleBean(OtherBase.Second.class)
                        .doesNotHaveBean(NotAService.class)
                        .doesNotHaveBean(LibraryService.SwitchedOff.class));
    }

    @Test
    void aServiceRegisteredAfterStartUpIsRefusedRatherThanMadeASingleton() {
        Wiring.of().runOnce(app -> {
            ((GenericApplicationContext) app.context().getSourceApplicationContext()).registerBean(Named.class);
            assertThatThrownBy(() -> app.bean(Named.class)).rootCause().hasMessageContaining("registered too late");
        });
    }

    @AutoConfiguration
    static class Default {
        @Bean
        @ConditionalOnMissingBean
        Runnable defaultRunnable() {
            return () -> {};
        }
    }

    @Test
    void anAutoConfiguredDefaultBacksOff() {
        Wiring.of(Composed.class)
                .with(runner -> runner.withConfiguration(AutoConfigurations.of(Default.class)))
                .runOnce(app -> assertThat(app.context()).doesNotHaveBean("defaultRunnable"));
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Marked {
        final String used;

        Marked() {
            used = "none";
        }

        @Inject
        private Marked(Journal journal) {
            used = "marked";
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Unmarked {
        final String used;

        Unmarked() {
            used = "none";
        }

        Unmarked(Journal journal) {
            used = "other";
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Rec(
            Journal journal,
            @Inject(required = false) Runnable absent,
            @Value("${size}") int size) {}

    @Test
    void choosesTheConstructor() {
        Wiring.of(Marked.class, Unmarked.class, Rec.class).properties("size=3").run(app -> {
            assertThat(app.get(Marked.class).used).isEqualTo("marked");
            assertThat(app.get(Unmarked.class).used).isEqualTo("none");
            assertThat(app.get(Rec.class)).isEqualTo(new Rec(app.journal(), null, 3));
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    abstract static class Abstract {}

    @Service
    @org.springframework.context.annotation.Scope("singleton")
    static class Clashing {}

    @Service(types = Runnable.class)
    static class NotRunnable {}

    @Service
    static class TwoConstructors {
        TwoConstructors(String text) {}

        TwoConstructors(Journal journal) {}
    }

    @Service(visibleTo = "com.example.*")
    static class Wildcard {}

    @Service
    static class Processor implements BeanPostProcessor {}

    @Test
    void aWrongDeclarationNamesTheClassAndTheFix() {
        assertThat(Wiring.of(Abstract.class).onlyError())
                .contains("INVALID_DECLARATION", Abstract.class.getName(), "Fix: use a concrete class");
        assertThat(Wiring.of(Clashing.class).onlyError())
                .contains("@Scope(\"singleton\") clashes with the lifetime SCOPED");
        assertThat(Wiring.of(NotRunnable.class).onlyError()).contains("remove Runnable.class from types");
        assertThat(Wiring.of(TwoConstructors.class).onlyError()).contains("mark exactly one constructor");
        assertThat(Wiring.of(Wildcard.class).onlyError()).contains("is not a package name");
        assertThat(Wiring.of(Processor.class).onlyError()).contains("Lifetime.SINGLETON");
    }

    @Test
    void anAbstractServiceInAScannedPackageIsReportedRatherThanSkipped() {
        assertThatThrownBy(() -> TestApp.start(WebApplicationType.NONE, List.of(), ScanningApp.class))
                .hasMessageContainingAll("INVALID_DECLARATION", "Unfinished is abstract");
    }

    static class ChildConsumer {
        @Inject
        Scoped scoped;

        @Inject
        Single single;

        @Autowired(required = false)
        Composed hidden;
    }

    @Test
    void aChildContextSharesItsParentsServicesAndScopes() {
        Wiring.of(Scoped.class, Single.class, Composed.class)
                .runOnce(parent -> Wiring.of(ChildConsumer.class)
                        .with(runner -> runner.withParent(parent.context()))
                        .runOnce(child -> {
                            ChildConsumer consumer = child.bean(ChildConsumer.class);
                            assertThat(consumer.single).isSameAs(parent.get(Single.class));
                            assertThat(consumer.hidden).isNull();
                            try (ServiceScope scope = child.injector().openScope()) {
                                assertThat(consumer.scoped.self()).isSameAs(parent.get(Scoped.class));
                            }
                        }));
    }
}
