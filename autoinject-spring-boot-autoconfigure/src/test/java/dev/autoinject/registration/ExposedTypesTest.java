package dev.autoinject.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.registration.TestDoubles;
import dev.autoinject.library.LibraryService;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PreDestroy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.core.ParameterizedTypeReference;

class ExposedTypesTest {
    interface A {}

    interface B extends A {}

    @Service(lifetime = Lifetime.SINGLETON, types = A.class)
    static class OnlyA implements A {}

    @Service(lifetime = Lifetime.SINGLETON, types = B.class)
    static class OnlyB implements B {}

    static class Consumer {
        final A byConstructor;

        @Inject
        A ours;

        @Autowired
        A springs;

        @Autowired
        List<A> list;

        @Autowired
        A[] array;

        @Autowired
        ObjectProvider<A> provider;

        @Autowired
        Optional<OnlyB> byClass;

        Consumer(A byConstructor) {
            this.byConstructor = byConstructor;
        }

        @Bean
        AtomicReference<A> holder(A parameter) {
            return new AtomicReference<>(parameter);
        }
    }

    @Test
    void supertypesOfAListedTypeAreNotExposedAnywhere() {
        Wiring.of(OnlyA.class, OnlyB.class, Consumer.class).runOnce(app -> {
            A only = app.get(A.class);
            Consumer consumer = app.bean(Consumer.class);
            assertThat(List.of(
                            consumer.ours,
                            consumer.springs,
                            consumer.byConstructor,
                            consumer.provider.getObject(),
                            app.bean(AtomicReference.class).get()))
                    .containsOnly(only);
            assertThat(consumer.list).containsExactly(only);
            assertThat(consumer.array).containsExactly(only);
            assertThat(consumer.provider.stream()).containsExactly(only);
            assertThat(consumer.byClass).isEmpty();
            assertThat(app.context().getBeansOfType(A.class)).hasSize(2);
            assertThat(app.injector().getAll(A.class)).containsExactly(only);
            assertThat(app.injector().getAssignable(A.class)).hasSize(2);
        });
    }

    interface Reader {}

    interface Writer {}

    @Service(types = {Reader.class, Writer.class})
    static class Both extends Tracked implements Reader, Writer {
        @PreDestroy
        @Override
        public void close() {
            super.close();
        }
    }

    @Test
    void twoTypesAreOneInstanceClosedOnce() {
        Wiring.of(Both.class).run(app -> {
            app.inScope(() -> assertThat((Object) app.get(Reader.class)).isSameAs(app.get(Writer.class)));
            assertThat(app.log()).containsExactly("closed Both");
        });
    }

    interface Store<T> {
        T value();
    }

    @Service(types = Store.class, name = "texts")
    static class Texts implements Store<String> {
        @Override
        public String value() {
            return "text";
        }
    }

    @Service(types = Store.class, name = "numbers")
    record Numbers() implements Store<Integer> {
        @Override
        public Integer value() {
            return 7;
        }
    }

    static class Stores {
        @Inject
        Store<String> texts;

        @Autowired
        Store<Integer> byArgument;

        @Inject
        List<Store<?>> all;

        @Autowired
        List<Store<String>> springsList;

        @Inject
        Map<String, Store<Integer>> map;

        @Inject(required = false)
        Store<Long> none;
    }

    @Test
    void aScopedServiceAppearsOnceWithItsTypeArguments() {
        Wiring.of(Texts.class, Numbers.class, Stores.class).run(app -> {
            Stores stores = app.bean(Stores.class);
            assertThat(app.context().getBeansOfType(Store.class)).containsOnlyKeys("texts", "numbers");
            assertThat(stores.map).containsOnlyKeys("numbers");
            assertThat(stores.none).isNull();
            try (ServiceScope scope = app.injector().openScope()) {
                assertThat(stores.all).<Object>map(Store::value).containsExactly("text", 7);
                assertThat(stores.springsList).map(Store::value).containsExactly("text");
                assertThat(stores.texts.value()).isEqualTo("text");
                assertThat(stores.byArgument.value()).isEqualTo(7);
                assertThat(app.injector().get(new ParameterizedTypeReference<Store<Integer>>() {}))
                        .isEqualTo(new Numbers());
            }
        });
    }

    @Service(lifetime = Lifetime.SINGLETON, visibleTo = "dev.auto")
    static class PrefixOnly {}

    @Service(lifetime = Lifetime.SINGLETON, visibleTo = "dev")
    static class SubPackages {}

    static class Outsider {
        @Inject
        PrefixOnly prefix;

        @Autowired
        LibraryService.Internal internal;

        @Inject
        SubPackages allowed;
    }

    @Test
    void visibleToAdmitsPackagesAndSubPackagesOnly() {
        assertThat(Wiring.of(PrefixOnly.class, SubPackages.class, LibraryService.Internal.class, Outsider.class)
                        .refusal()
                        .getProblems())
                .extracting(WiringProblem::code, WiringProblem::location)
                .containsExactly(
                        tuple(WiringProblem.Code.NOT_VISIBLE, Outsider.class.getName() + ".internal"),
                        tuple(WiringProblem.Code.NOT_VISIBLE, Outsider.class.getName() + ".prefix"));
    }

    static class Collector {
        @Autowired(required = false)
        List<LibraryService.Internal> springs;

        @Inject
        List<LibraryService.Internal> ours;
    }

    @Test
    void visibleToHoldsForCollectionsButNotForLookUps() {
        Wiring.of(LibraryService.class, LibraryService.Internal.class, Collector.class)
                .runOnce(app -> {
                    assertThat(app.get(LibraryService.Internal.class)).isSameAs(app.get(LibraryService.class).internal);
                    assertThat(app.bean(Collector.class).springs).isNull();
                    assertThat(app.bean(Collector.class).ours).isEmpty();
                });
    }

    @Test
    void theResolverThatWasThereKeepsWorking() {
        ContextAnnotationAutowireCandidateResolver vetoing = new ContextAnnotationAutowireCandidateResolver() {
            @Override
            public boolean isAutowireCandidate(BeanDefinitionHolder holder, DependencyDescriptor descriptor) {
                return !holder.getBeanName().equals("numbers") && super.isAutowireCandidate(holder, descriptor);
            }
        };
        Wiring.of(Texts.class, Numbers.class)
                .with(runner -> runner.withInitializer(context ->
                        ((DefaultListableBeanFactory) context.getBeanFactory()).setAutowireCandidateResolver(vetoing)))
                .runOnce(app ->
                        assertThat(app.inScope(() -> app.get(Store.class))).isInstanceOf(Texts.class));
    }

    @Service
    record NeedsWriter(Writer writer) {}

    @Test
    void aDoubleOfOnlyOneOfAServicesTypesIsExplained() {
        assertThat(Wiring.of(Both.class, NeedsWriter.class)
                        .with(runner -> runner.withInitializer(context -> {
                            context.getBeanFactory().registerSingleton(TestDoubles.NAME, (TestDoubles) Set::of);
                            context.addBeanFactoryPostProcessor(
                                    factory -> factory.registerSingleton("exposedTypesTest.Both", new Reader() {}));
                        }))
                        .onlyError())
                .contains("Both is replaced by a test double that is no Writer", "extraInterfaces = Writer.class");
    }
}
