package dev.autoinject.choice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import dev.autoinject.choice.RandomBeans.Count;
import dev.autoinject.choice.RandomBeans.Part;
import dev.autoinject.choice.RandomBeans.Text;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.context.support.GenericApplicationContext;

class ChangingBeansTest {
    private final AnnotationConfigApplicationContext parent = new AnnotationConfigApplicationContext();
    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();

    static class Asking {
        @Inject
        ObjectProvider<Part<?>> parts;
    }

    @Service(lifetime = Lifetime.TRANSIENT, types = Part.class, name = "part")
    static class Passing extends Text {}

    private ObjectProvider<Part<?>> start(Class<?>... classes) {
        parent.refresh();
        context.setParent(parent);
        context.register(AutoInjectConfiguration.class, Asking.class);
        Stream.of(classes).forEach(context::register);
        context.refresh();
        return context.getBean(Asking.class).parts;
    }

    @AfterEach
    void close() {
        context.close();
        parent.close();
    }

    @Test
    void aSingletonIsSeenFromItsRegistrationToItsDestruction() {
        ObjectProvider<Part<?>> parts = start();
        for (GenericApplicationContext level : List.of(context, parent)) {
            assertThat(parts.getIfAvailable()).isNull();
            level.getBeanFactory().registerSingleton("first", new Text());
            assertThat(parts.getIfAvailable()).isInstanceOf(Text.class);
            level.getDefaultListableBeanFactory().destroySingleton("first");
            level.getBeanFactory().registerSingleton("second", new Count());
            assertThat(parts.stream()).singleElement().isInstanceOf(Count.class);
            level.getDefaultListableBeanFactory().destroySingleton("second");
        }
    }

    @Test
    void removingOneDefinitionAndAddingAnotherIsSeen() {
        ObjectProvider<Part<?>> parts = start();
        for (GenericApplicationContext level : List.of(context, parent)) {
            level.registerBean("first", Text.class);
            assertThat(parts.getObject()).isInstanceOf(Text.class);
            level.removeBeanDefinition("first");
            level.registerBean("second", Count.class);
            assertThat(parts.getObject()).isInstanceOf(Count.class);
            level.removeBeanDefinition("second");
        }
    }

    @Test
    void aDefinitionThatIsOverriddenIsSeen() {
        ObjectProvider<Part<?>> parts = start();
        context.registerBean("bean", StringBuilder.class, () -> new StringBuilder());
        assertThat(parts.getIfAvailable()).isNull();
        context.registerBean("bean", Count.class);
        assertThat(parts.getIfAvailable()).isInstanceOf(Count.class);
    }

    @Test
    void aBeanThatTakesAServicesNameIsNoService() {
        ObjectProvider<Part<?>> parts = start(Passing.class);
        Injector injector = context.getBean(Injector.class);
        for (int i = 0; i < 3; i++) {
            assertThat(injector.get(Part.class)).isInstanceOf(Passing.class);
        }
        context.registerBean("part", Count.class);
        assertThat(injector.get(Part.class)).isSameAs(parts.getObject()).isSameAs(injector.get(Count.class));
    }

    static class Hiding {
        @Bean
        @Lazy
        static Object hidden() {
            return new Count();
        }

        @Bean
        @Lazy
        static Text plain() {
            return new Text();
        }
    }

    @Test
    void aLazyBeanCountsAsItsRealClassOnceItExists() {
        ObjectProvider<Part<?>> parts = start(Hiding.class);
        assertThat(parts.stream()).hasSize(1);
        context.getBean("hidden");
        assertThat(parts.stream()).hasSize(2);
        assertThat(parts.getIfUnique()).isNull();
    }

    /** Makes points lazy by their type, as Spring Data's lazy bootstrap mode does. */
    static class LazyTexts extends ContextAnnotationAutowireCandidateResolver {
        @Override
        protected boolean isLazy(DependencyDescriptor descriptor) {
            return descriptor.getDependencyType() == Text.class || super.isLazy(descriptor);
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    record Reader(Text text) {}

    @Test
    void aResolverCanMakeAServicesConstructorParameterLazy() {
        context.getDefaultListableBeanFactory().setAutowireCandidateResolver(new LazyTexts());
        start(Hiding.class, Reader.class);
        assertThat(context.getBeanFactory().containsSingleton("plain")).isFalse();
        assertThat(context.getBean(Reader.class).text().id()).isEmpty();
        assertThat(context.getBeanFactory().containsSingleton("plain")).isTrue();
    }

    static class Prices {
        @Bean
        static Count listPrices() {
            return new Count();
        }
    }

    @Primary
    @Scope(value = "request", proxyMode = ScopedProxyMode.TARGET_CLASS)
    static class UserPrices extends Text {}

    @Test
    void aPrimaryBeanBehindAScopedProxyWins() {
        ObjectProvider<Part<?>> parts = start(Prices.class, UserPrices.class);
        assertThat(parts.getObject()).isInstanceOf(UserPrices.class).isSameAs(context.getBean(Part.class));
        assertThat(context.getBean(Injector.class).get(Part.class)).isSameAs(parts.getObject());
    }

    static class Rare {
        @Bean
        static int seven() {
            return 7;
        }

        @Bean
        static RandomBeans.Typed text() {
            return new RandomBeans.Typed(Text.class, "made");
        }

        @Inject
        FactoryBean<Text> factory;

        @Inject
        int number;

        @Inject
        int[] numbers;

        @Inject
        List<ApplicationContext> contexts;

        @Inject(required = false)
        Map<Long, Thread> noSystemProperties;
    }

    @Test
    void theRarestShapesAreServedAsSpringServesThem() {
        start(Rare.class);
        Rare rare = context.getBean(Rare.class);
        assertThat(rare.numbers).containsExactly(rare.number).containsExactly(7);
        assertThat(rare.factory).isSameAs(context.getBean("&text"));
        assertThat(rare.contexts).containsExactly(context);
        assertThat(rare.noSystemProperties).isNull();
    }

    @Test
    void aSingletonThatIsSwappedUnderItsNameIsSeen() {
        ObjectProvider<Part<?>> parts = start();
        for (GenericApplicationContext level : List.of(context, parent)) {
            assertThat(parts.getIfAvailable()).isNull();
            level.getBeanFactory().registerSingleton("swapped", "no part");
            assertThat(parts.getIfAvailable()).isNull();
            level.getDefaultListableBeanFactory().destroySingleton("swapped");
            level.getBeanFactory().registerSingleton("swapped", new Count());
            assertThat(parts.getIfAvailable()).isInstanceOf(Count.class);
            level.getDefaultListableBeanFactory().destroySingleton("swapped");
        }
    }
}
