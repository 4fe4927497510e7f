package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.support.TestApp;
import dev.autoinject.support.Wiring;
import jakarta.inject.Provider;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.OverridingClassLoader;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

class NoFalseAlarmTest {
    static class Product {}

    static class Untyped implements FactoryBean<Object> {
        @Override
        public Object getObject() {
            return new Product();
        }

        @Override
        public Class<?> getObjectType() {
            return Product.class;
        }
    }

    static class Typed implements FactoryBean<Duration> {
        @Override
        public Duration getObject() {
            return Duration.ZERO;
        }

        @Override
        public Class<?> getObjectType() {
            return Duration.class;
        }
    }

    @ConfigurationProperties("shop")
    record ShopProperties(String name) {}

    @EnableConfigurationProperties(ShopProperties.class)
    static class Factories {
        @Bean
        @SuppressWarnings("rawtypes")
        static FactoryBean untyped() {
            return new Untyped();
        }

        @Bean
        static Typed typed() {
            return new Typed();
        }

        @Bean
        static CharSequence loose() {
            return new StringBuilder();
        }
    }

    @Service
    record Consumer(
            Product product,
            Duration duration,
            Typed factory,
            StringBuilder moreThanDeclared,
            ShopProperties properties,
            @Value("${shop.name}") String name,
            ApplicationContext context) {}

    @Test
    void whatOnlySpringKnowsIsLeftToSpring() {
        Wiring.of(Factories.class, Consumer.class)
                .properties("shop.name=corner")
                .run(app -> {
                    assertThat(app.inScope(() -> app.get(Consumer.class))).hasNoNullFieldsOrProperties();
                    assertThat(app.injector().problems()).isEmpty();
                });
    }

    @Service
    record Needy(Runnable missing) {}

    @Test
    void whatCouldNotBeKnownAtFirstIsStillReportedBeforeStartUpEnds() {
        assertThat(Wiring.of(Factories.class, Needy.class).onlyError()).contains("MISSING_SERVICE", "Runnable");
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Hub {
        @Inject
        Spoke spoke;

        @Inject
        @Lazy
        Rim rim;

        @Inject
        Provider<Rim> provider;
    }

    @Service
    static class Spoke {
        @Inject
        Hub hub;
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Rim {
        Rim(Hub hub) {}
    }

    @Test
    void aProxyProviderOrLazyBreaksACycle() {
        Wiring.of(Hub.class, Spoke.class, Rim.class)
                .run(app -> assertThat(app.inScope(
                                () -> app.get(Spoke.class).hub.provider.get()))
                        .isSameAs(app.get(Rim.class)));
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Hen {
        @Inject
        Egg egg;
    }

    static class Egg {
        @Autowired
        Hen hen;
    }

    @Test
    void circularSingletonsFollowSpringsSetting() {
        Wiring both = Wiring.of(Hen.class, Egg.class);
        assertThat(both.onlyError()).contains("CYCLE", "Hen -> Egg -> Hen");
        both.with(runner -> runner.withAllowCircularReferences(true))
                .runOnce(app -> assertThat(app.get(Hen.class).egg.hen).isSameAs(app.get(Hen.class)));
    }

    static class Absent {}

    public static class NamesAnAbsentClass {
        public void use(Absent absent) {}
    }

    @Test
    void aBeanWhoseOptionalClassesAreMissingIsLeftAlone() throws Exception {
        ClassLoader hiding = new OverridingClassLoader(getClass().getClassLoader()) {
            @Override
            protected boolean isEligibleForOverriding(String name) {
                return name.startsWith(NoFalseAlarmTest.class.getName() + "$");
            }

            @Override
            protected Class<?> loadClassForOverriding(String name) throws ClassNotFoundException {
                if (name.equals(Absent.class.getName())) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClassForOverriding(name);
            }
        };
        RootBeanDefinition lazy = new RootBeanDefinition(Object.class, Object::new);
        lazy.setTargetType(hiding.loadClass(NamesAnAbsentClass.class.getName()));
        lazy.setLazyInit(true);
        Wiring.of()
                .with(runner -> runner.withInitializer(
                        context -> ((BeanDefinitionRegistry) context).registerBeanDefinition("lazy", lazy)))
                .runOnce(app -> assertThat(app.injector().problems()).isEmpty());
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Customizer implements WebMvcConfigurer {}

    @Test
    void aServiceThatSpringsOwnCollectionLeavesOutIsWarnedOf() {
        try (TestApp app = TestApp.start(WebApplicationType.SERVLET, List.of(), Customizer.class)) {
            assertThat(app.bean(Injector.class).problems())
                    .singleElement()
                    .extracting(WiringProblem::message)
                    .asString()
                    .contains("add types = WebMvcConfigurer.class to the @Service on Customizer");
        }
    }
}
