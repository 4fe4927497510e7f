package dev.autoinject.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Lifetime;
import dev.autoinject.ServiceBindings;
import dev.autoinject.ServiceModule;
import dev.autoinject.registration.conventions.Conventions;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

class ModuleTest {
    interface Reader {}

    interface Writer {}

    static class Disk extends Tracked implements Reader, Writer {}

    @Test
    void typesBoundToOneClassShareAnInstanceOfItsLifetime() {
        Wiring.of()
                .module(bindings -> {
                    bindings.bind(Reader.class)
                            .toType(Disk.class)
                            .lifetime(Lifetime.SCOPED)
                            .name("disk");
                    bindings.bind(Writer.class).toType(Disk.class);
                })
                .run(app -> {
                    app.inScope(() -> assertThat((Object) app.injector().get(Reader.class, "disk"))
                            .isSameAs(app.get(Writer.class)));
                    assertThat(app.log()).containsExactly("closed Disk");
                    assertThat(app.injector().find(Disk.class)).isEmpty();
                });
    }

    static class SpringsConsumer {
        @Autowired
        Reader reader;
    }

    @Test
    void aValueIsNeitherInjectedNorDisposed() {
        Disk disk = new Disk();
        Wiring.of(SpringsConsumer.class)
                .module(bindings -> {
                    bindings.bind(Reader.class).toValue(disk);
                    bindings.bind(Writer.class).toValue(disk);
                })
                .run(app -> assertThat(List.of(
                                app.get(Reader.class), app.get(Writer.class), app.bean(SpringsConsumer.class).reader))
                        .containsOnly(disk));
        assertThat(disk.closes()).isZero();
        assertThat(disk).extracting("journal").isNull();
    }

    @Test
    void aFactoryRunsForEachInstanceAndItsProductIsDisposed() {
        Wiring.of()
                .module(bindings -> {
                    bindings.bind(Reader.class)
                            .toFactory(injector -> {
                                injector.get(Journal.class).add("made");
                                return new Disk();
                            })
                            .lifetime(Lifetime.SCOPED);
                    bindings.bind(Writer.class).toFactory(injector -> null).lifetime(Lifetime.TRANSIENT);
                })
                .onSpringsPath(Reader.class)
                .failing(Writer.class)
                .run(app -> {
                    app.inScope(() -> assertThat(app.get(Reader.class)).isSameAs(app.get(Reader.class)));
                    assertThat(app.log()).containsExactly("made", "closed Disk");
                    assertThatThrownBy(() -> app.get(Writer.class)).hasMessageContaining("The factory returned null");
                });
    }

    @AutoConfiguration
    static class Default {
        @Bean
        @ConditionalOnMissingBean
        Reader defaultReader() {
            return new Reader() {};
        }

        @Bean
        @ConditionalOnMissingBean
        Writer defaultWriter() {
            return new Writer() {};
        }

        @Bean
        @ConditionalOnMissingBean
        Duration defaultTimeout() {
            return Duration.ZERO;
        }
    }

    @Configuration
    static class Bindings {
        @Value("${timeout}")
        Duration timeout;

        @Bean
        ServiceModule module() {
            return bindings -> {
                bindings.bind(Reader.class).toType(Disk.class);
                bindings.bind(Writer.class).toFactory(injector -> new Writer() {});
                bindings.bind(Duration.class).toValue(timeout);
            };
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void autoConfiguredDefaultsBackOffForBindings(CapturedOutput output) {
        Wiring.of(Bindings.class)
                .properties("timeout=5s")
                .with(runner -> runner.withConfiguration(AutoConfigurations.of(Default.class))
                        .withInitializer(context -> context.getBeanFactory()
                                .setConversionService(ApplicationConversionService.getSharedInstance())))
                .runOnce(app -> {
                    assertThat(app.context())
                            .doesNotHaveBean("defaultReader")
                            .doesNotHaveBean("defaultWriter")
                            .doesNotHaveBean("defaultTimeout");
                    assertThat(app.get(Duration.class)).hasSeconds(5);
                    assertThat(output).doesNotContain("WARN");
                });
    }

    private static Wiring scanning(UnaryOperator<ServiceBindings.Scan> options) {
        return Wiring.of().module(bindings -> options.apply(bindings.scan(Conventions.class.getPackageName())));
    }

    @Test
    void aScanBindsByConvention() {
        scanning(ServiceBindings.Scan::asMatchingInterface).runOnce(app -> {
            assertThat(app.get(Conventions.Mailer.class))
                    .isInstanceOf(Conventions.MailerImpl.class)
                    .isSameAs(app.get(Conventions.Mailer.class));
            assertThat(app.get(Conventions.Archive.class)).isInstanceOf(Conventions.DefaultArchive.class);
            assertThat(app.injector().getAll(Conventions.Rule.class)).isEmpty();
        });
        scanning(scan ->
                        scan.assignableTo(Conventions.Rule.class).asInterfaces().lifetime(Lifetime.TRANSIENT))
                .run(app -> {
                    assertThat(app.injector().getAll(Conventions.Rule.class))
                            .hasSize(2)
                            .doesNotContainAnyElementsOf(app.injector().getAll(Conventions.Rule.class));
                    assertThat(app.injector().getAll(Serializable.class)).noneMatch(Conventions.Rule.class::isInstance);
                    assertThat(app.injector().find(Conventions.Archive.class)).isEmpty();
                });
        scanning(scan -> scan.where(type -> type.getSimpleName().startsWith("Other")))
                .runOnce(app -> assertThat(app.injector().getAssignable(Conventions.Rule.class))
                        .containsExactly(app.get(Conventions.OtherRule.class)));
        scanning(scan -> scan.where(type -> false))
                .runOnce(app -> assertThat(app.injector().problems())
                        .singleElement()
                        .asString()
                        .contains("binds no class"));
    }

    @Test
    void wrongBindingsAreInTheReport() {
        assertThat(Wiring.of(SpringsConsumer.class)
                        .module(bindings -> {
                            bindings.bind(Reader.class)
                                    .toType(Disk.class)
                                    .lifetime(Lifetime.SCOPED)
                                    .visibleTo("com.example");
                            bindings.bind(Writer.class).toType(Disk.class).lifetime(Lifetime.TRANSIENT);
                            bindings.bind(Reader.class).toValue(new Disk());
                            bindings.bind(Runnable.class);
                            bindings.bind(String.class).toValue("text").lifetime(Lifetime.SCOPED);
                            bindings.bind(Long.class).toValue(1L).name("journal");
                            bindings.bind(Executor.class).toType(Executor.class);
                        })
                        .refusal()
                        .getMessage())
                .contains(
                        "7 errors",
                        "NOT_VISIBLE",
                        "already bound",
                        "has no target",
                        "A value is one object",
                        "[SCOPED, TRANSIENT]",
                        "already named",
                        "Executor is abstract");
    }

    @Test
    void bindingAfterStartUpIsAnError() {
        AtomicReference<ServiceBindings> kept = new AtomicReference<>();
        Wiring.of()
                .module(kept::set)
                .runOnce(app -> assertThatThrownBy(() -> kept.get().bind(Reader.class))
                        .hasMessageContaining("binds after start-up"));
    }

    record NeedsABean(Journal journal) implements ServiceModule {
        @Override
        public void configure(ServiceBindings bindings) {}
    }

    @Test
    void aModuleThatNeedsABeanIsToldWhatToDo() {
        assertThat(Wiring.of(NeedsABean.class).onlyError()).contains("Journal", "toFactory(injector -> ...)");
    }
}
