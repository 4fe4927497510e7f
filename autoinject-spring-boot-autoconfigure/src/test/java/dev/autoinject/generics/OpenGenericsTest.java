package dev.autoinject.generics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Assisted;
import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringProblem;
import dev.autoinject.WiringProblem.Severity;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.ClosedForms;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Primary;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;

class OpenGenericsTest {
    interface Codec<T> {
        String name();
    }

    interface Store<T> {
        String name();
    }

    @Service(lifetime = Lifetime.SINGLETON, types = Codec.class)
    record NumberCodec<T extends Number & Comparable<T>>(ResolvableType own) implements Codec<T> {
        @Override
        public String name() {
            return own.getGeneric(0).toClass().getSimpleName();
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, types = Codec.class)
    record ListCodec<E>(Class<E> element, Codec<E> inner) implements Codec<List<E>> {
        @Override
        public String name() {
            return "[" + inner.name() + "]";
        }
    }

    abstract static class Base<E> extends Tracked {
        @Inject
        Class<E> type;

        @Autowired
        Codec<E> codec;

        @Autowired
        Journal springs;
    }

    @Service(value = "stores", types = Store.class)
    static class OpenStore<T> extends Base<T> implements Store<T> {
        @Override
        public String name() {
            return type.getSimpleName() + " as " + codec.name()
                    + (springs == journal ? "" : " without Spring's member");
        }
    }

    /** No codec takes a String, so the open store must not be closed for it. */
    @Service(types = Store.class)
    static class TextStore implements Store<String> {
        @Override
        public String name() {
            return "text";
        }
    }

    @Service(types = Store.class)
    static class LongStore implements Store<Long> {
        @Override
        public String name() {
            return "long";
        }
    }

    static class Holder<T> {
        @Autowired
        Store<T> inherited;
    }

    static class Front extends Holder<Byte> {
        @Inject
        Store<Integer> ours;

        @Autowired
        Store<List<List<Double>>> springs;

        @Inject
        Store<String> text;

        @Autowired
        Store<Long> declared;

        @Inject
        List<Store<Long>> both;

        @Autowired
        List<Store<Long>> springsBoth;

        @Autowired
        @Qualifier("stores")
        Store<Long> qualified;

        @Inject(name = "stores")
        Store<Long> named;

        @Autowired
        List<Store<?>> vague;
    }

    static class Late {
        @Autowired
        Optional<Store<Short>> optional;

        @Autowired
        ObjectProvider<Codec<Float>> provider;

        @Autowired
        Codec<BigInteger>[] array;
    }

    static final Wiring STORES = Wiring.of(
            NumberCodec.class, ListCodec.class, OpenStore.class, TextStore.class, LongStore.class, Front.class);

    static void eachPointGetsItsOwnForm(Wiring.App app) {
        Front front = app.bean(Front.class);
        Set<Store<Integer>> instances = new HashSet<>();
        for (int round = 0; round < 3; round++) {
            app.journal().clear();
            try (ServiceScope scope = app.injector().openScope()) {
                assertThat(Stream.of(
                                        front.inherited,
                                        front.ours,
                                        front.springs,
                                        front.text,
                                        front.declared,
                                        front.qualified,
                                        front.named)
                                .map(Store::name))
                        .containsExactly(
                                "Byte as Byte",
                                "Integer as Integer",
                                "List as [[Double]]",
                                "text",
                                "long",
                                "Long as Long",
                                "Long as Long");
                assertThat(front.both).extracting(Store::name).containsExactly("long", "Long as Long");
                assertThat(front.springsBoth).extracting(Store::name).containsExactly("long", "Long as Long");
                assertThat(front.vague).extracting(Store::name).containsExactly("text", "long");
                Store<Integer> store = app.injector().get(new ParameterizedTypeReference<>() {});
                assertThat(store).isSameAs(app.injector().get(new ParameterizedTypeReference<Store<Integer>>() {}));
                instances.add(store);
            }
            assertThat(app.log()).hasSize(4).containsOnly("closed OpenStore");
        }
        assertThat(instances).hasSize(3);
        assertThat(app.injector().problems()).isEmpty();

        Late late = app.context().getAutowireCapableBeanFactory().createBean(Late.class);
        assertThat(app.inScope(() -> late.optional.orElseThrow().name())).isEqualTo("Short as Short");
        assertThat(late.provider.stream()).containsExactly(late.provider.getObject());
        assertThat(late.array)
                .singleElement()
                .isEqualTo(new NumberCodec<>(ResolvableType.forClassWithGenerics(NumberCodec.class, BigInteger.class)));
    }

    @Test
    void eachClosedFormIsAServiceOfItsOwn() {
        STORES.run(OpenGenericsTest::eachPointGetsItsOwnForm);
    }

    @Primary
    @Service(lifetime = Lifetime.SINGLETON, types = Store.class)
    record MemoryStore<T>(Class<T> type) implements Store<T> {
        @Override
        public String name() {
            return "memory";
        }
    }

    static class Choosing {
        @Autowired
        List<Store<Long>> all;

        @Autowired
        Store<Long> declared;

        @Autowired
        List<Store<Byte>> open;

        @Autowired
        Store<Byte> primary;

        @Inject
        Store<String> withoutCodec;
    }

    @Test
    void aPrimaryOpenServiceBeatsOtherOpenOnesButNoDeclaredOne() {
        Wiring.of(OpenStore.class, MemoryStore.class, NumberCodec.class, LongStore.class, Choosing.class)
                .runOnce(app -> {
                    Choosing bean = app.bean(Choosing.class);
                    assertThat(app.inScope(
                                    () -> List.of(bean.declared.name(), bean.primary.name(), bean.withoutCodec.name())))
                            .containsExactly("long", "memory", "memory");
                    assertThat(bean.all).hasSize(3);
                    assertThat(bean.open).hasSize(2);
                });
    }

    @Service(types = Store.class)
    static class ByteStore extends OpenStore<Byte> {}

    @Test
    void aSubclassThatFixesTheArgumentsGetsTheirClass() {
        Wiring.of(ByteStore.class, NumberCodec.class)
                .run(app -> assertThat(app.inScope(() -> app.get(Store.class).name()))
                        .isEqualTo("Byte as Byte"));
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Box<T> {
        final ResolvableType type;

        Box(ResolvableType type) {
            this.type = type;
        }
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class Shared<T> {}

    record Odd(
            @Inject Box<List<? extends Number>> wildcard,
            Box<List<String>[]> array,
            Box<int[]> ints,
            Shared<String> one,
            Shared<Long> other) {}

    @Test
    void anyTypeThatIsNoWildcardIsAnArgumentAndOtherGenericsStayOneInstance() {
        Wiring.of(Box.class, Shared.class, Odd.class).runOnce(app -> {
            Odd odd = app.bean(Odd.class);
            assertThat(Stream.of(odd.wildcard(), odd.array(), odd.ints())
                            .map(box -> box.type.getGeneric(0).getType().getTypeName()))
                    .containsExactly(
                            "java.util.List<? extends java.lang.Number>",
                            "java.util.List<java.lang.String>[]",
                            "int[]");
            assertThat(odd.one()).isSameAs(odd.other());
        });
    }

    private static ParameterizedTypeReference<Object> boxOf(int number) {
        List<Class<?>> digits = List.of(
                String.class,
                Long.class,
                Byte.class,
                Short.class,
                Float.class,
                Double.class,
                Integer.class,
                Boolean.class,
                Character.class,
                Object.class);
        ResolvableType type = ResolvableType.forClass(Void.class);
        for (int rest = number; rest > 0; rest /= 10) {
            type = ResolvableType.forClassWithGenerics(Map.class, ResolvableType.forClass(digits.get(rest % 10)), type);
        }
        return ParameterizedTypeReference.forType(
                ResolvableType.forClassWithGenerics(Box.class, type).getType());
    }

    @Test
    void manyThreadsGetOneInstanceOfEachForm() {
        Wiring.of(Box.class).runOnce(app -> {
            CyclicBarrier start = new CyclicBarrier(8);
            Callable<List<Object>> all = () -> {
                start.await();
                return IntStream.range(0, 40)
                        .mapToObj(i -> app.injector().get(boxOf(i)))
                        .toList();
            };
            ExecutorService threads = Executors.newFixedThreadPool(8);
            try {
                for (Future<List<Object>> seen : threads.invokeAll(Collections.nCopies(8, all))) {
                    assertThat(seen.get())
                            .doesNotHaveDuplicates()
                            .containsExactlyInAnyOrderElementsOf(
                                    app.context().getBeansOfType(Box.class).values());
                }
            } finally {
                threads.shutdown();
            }
        });
    }

    @Test
    void theNumberOfFormsIsLimited() {
        Wiring.of(Box.class).runOnce(app -> {
            CandidateResolver selector = app.bean(Container.class).resolution().resolver();
            for (int i = 0; i < ClosedForms.LIMIT; i++) {
                selector.select(
                        InjectionPoint.lookup(ResolvableType.forType(boxOf(i)), null, true),
                        null,
                        CandidateResolver.Knowledge.DEFINITIONS);
            }
            assertThatThrownBy(() -> app.injector().get(boxOf(ClosedForms.LIMIT)))
                    .hasMessageContaining("limit of 5000 closed forms");
            assertThat(app.injector().get(boxOf(7))).isInstanceOf(Box.class);
        });
    }

    @Test
    void aChildContextSharesItsParentsForms() {
        Wiring.of(Box.class)
                .runOnce(parent -> Wiring.of()
                        .with(runner -> runner.withParent(parent.context()))
                        .runOnce(child -> assertThat(child.injector().get(boxOf(1)))
                                .isSameAs(parent.injector().get(boxOf(1)))));
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Nest<T>(Class<T> type, ObjectProvider<Nest<List<T>>> list, Optional<Nest<Set<T>>> set) {}

    @Service(types = Runnable.class)
    record Unclosable<T>(Class<T> type, Executor missing) implements Runnable {
        @Override
        public void run() {}
    }

    @Service
    @SuppressWarnings("rawtypes")
    static class Mistaken<V extends Number> {
        @Inject
        Codec<String> outside;

        @Inject
        Store raw;

        @Inject
        Store<? extends Number> wildcard;

        @Inject
        Store<V> variable;

        @Inject
        Store<UUID> noCodec;

        @Inject
        Nest<String> endless;

        @Inject
        OpenStore<Long> hidden;

        @Inject
        List<Store<?>> empty;

        @Inject
        Optional<Codec<String>> fine;
    }

    @Test
    void everyMistakeIsReportedAtOnceWithItsFix() {
        List<WiringProblem> problems = Wiring.of(
                        NumberCodec.class, OpenStore.class, Nest.class, Unclosable.class, Mistaken.class)
                .refusal()
                .getProblems();
        List<List<String>> expected = List.of(
                List.of("Mistaken.outside", "String is outside the bound T extends Number"),
                List.of("Mistaken.raw", "OpenStore is open, but a raw type closes nothing"),
                List.of("Mistaken.wildcard", "a wildcard closes nothing"),
                List.of("Mistaken.variable", "a type variable closes nothing"),
                List.of("Base.codec", "Codec<UUID>", "Mistaken -> OpenStore<UUID>"),
                List.of("parameter 2 (list)", "nests without end"),
                List.of("parameter 3 (set)", "nests without end"),
                List.of("Mistaken.hidden", "OpenStore.class"),
                List.of("Mistaken.empty", "a wildcard closes nothing"),
                List.of("$Unclosable", "nothing can close it"),
                List.of("parameter 2 (missing)", "Executor"));
        expected.forEach(parts -> assertThat(problems)
                .anySatisfy(problem -> assertThat(problem.message()).contains(parts)));
        assertThat(problems)
                .hasSameSizeAs(expected)
                .filteredOn(problem -> problem.severity() == Severity.WARNING)
                .hasSize(1);
    }

    interface Readers {
        Reader<Long> longs(Long first);

        Reader<String> texts(String first);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Readers.class)
    record Reader<T>(Class<T> type, @Assisted T first) {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Tag<T>(Class<T> type) {}

    @Decorates(Codec.class)
    record Loud<T extends Long>(Codec<T> inner) implements Codec<T> {
        @Override
        public String name() {
            return inner.name() + "!";
        }
    }

    record Codecs(Codec<Long> longs, Codec<Byte> bytes) {}

    @Test
    void formsAreMadeByFactoriesDecoratedAndCompiled() {
        Wiring.of(Reader.class, Tag.class, NumberCodec.class, Loud.class, Codecs.class)
                .runOnce(app -> {
                    for (int round = 0; round < 3; round++) {
                        assertThat(app.bean(Readers.class).longs(1L)).isEqualTo(new Reader<>(Long.class, 1L));
                        assertThat(app.bean(Readers.class).texts("a")).isEqualTo(new Reader<>(String.class, "a"));
                        assertThat(app.injector()
                                        .get(new ParameterizedTypeReference<Tag<Long>>() {})
                                        .type())
                                .isEqualTo(Long.class);
                        assertThat(app.injector()
                                        .get(new ParameterizedTypeReference<Tag<Byte>>() {})
                                        .type())
                                .isEqualTo(Byte.class);
                    }
                    assertThat(app.route(Tag.class).path()).isEqualTo("compiled");
                    assertThat(app.bean(Codecs.class).longs().name()).isEqualTo("Long!");
                    assertThat(app.bean(Codecs.class).bytes().name()).isEqualTo("Byte");
                });
    }
}
