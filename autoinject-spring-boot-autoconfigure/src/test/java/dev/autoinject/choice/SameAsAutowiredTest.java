package dev.autoinject.choice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.choice.RandomBeans.Part;
import dev.autoinject.choice.RandomBeans.Special;
import dev.autoinject.choice.RandomBeans.Text;
import dev.autoinject.choice.RandomBeans.Way;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.util.ReflectionUtils;

/** Each request is made of two contexts with the same beans: of plain Spring, and of the library. */
class SameAsAutowiredTest {
    private static final int SEEDS = Integer.getInteger("choice.seeds", 60);
    private static final String FAILS = "fails";

    /** Each method is one request, and returns what it got. */
    static class Requests {
        static Object single(Part<?> any) {
            return any;
        }

        static Object byName(Part<?> wanted) {
            return wanted;
        }

        static Object byClass(Text any) {
            return any;
        }

        static Object generic(Part<String> any) {
            return any;
        }

        static Object qualified(@Special Part<?> any) {
            return any;
        }

        static Object qualifiedByName(@Qualifier("chosen") Part<?> wanted) {
            return wanted;
        }

        static Object optional(Optional<Part<Integer>> wanted) {
            return wanted;
        }

        static Object optionalClass(Optional<Text> any) {
            return any;
        }

        static Object lazy(@Lazy Part<?> wanted) {
            return wanted;
        }

        static Object list(List<Part<?>> any) {
            return any;
        }

        static Object listByName(List<Part<?>> wanted) {
            return wanted;
        }

        static Object qualifiedList(@Special List<Part<?>> any) {
            return any;
        }

        // An array of a generic type would make Spring remember a @Bean method that returns Object as no Part.
        static Object array(Text[] any) {
            return List.of(any);
        }

        static Object set(Set<Part<?>> any) {
            return any;
        }

        static Object map(Map<String, Part<?>> any) {
            return any;
        }

        static Object sortedMap(SortedMap<String, Part<?>> any) {
            return any;
        }

        static Object optionalList(Optional<List<Part<Integer>>> any) {
            return any;
        }

        static Object objectFactory(ObjectFactory<Part<?>> wanted) {
            return wanted.getObject();
        }

        static Object jakarta(jakarta.inject.Provider<Part<?>> any) {
            return any.get();
        }

        static Object provider(ObjectProvider<Part<?>> any) {
            return everyMethodOf(any);
        }

        static Object genericProvider(ObjectProvider<Part<String>> wanted) {
            return everyMethodOf(wanted);
        }

        static Object qualifiedProvider(@Special ObjectProvider<Part<?>> any) {
            return everyMethodOf(any);
        }
    }

    private static <T> Object everyMethodOf(ObjectProvider<T> provider) {
        Map<String, Supplier<Object>> calls = new TreeMap<>();
        calls.put("getObject", provider::getObject);
        calls.put("getIfAvailable", provider::getIfAvailable);
        calls.put("getIfAvailable or", () -> provider.getIfAvailable(() -> null));
        calls.put("getIfUnique", provider::getIfUnique);
        calls.put("getIfUnique or", () -> provider.getIfUnique(() -> null));
        calls.put("ifAvailable", () -> passedBy(action -> provider.ifAvailable(action::accept)));
        calls.put("ifUnique", () -> passedBy(action -> provider.ifUnique(action::accept)));
        calls.put("iterator", () -> passedBy(provider::forEach));
        calls.put("stream", () -> provider.stream().toList());
        calls.put("stream first", () -> provider.stream().findFirst());
        calls.put(
                "stream unfiltered",
                () -> provider.stream(ObjectProvider.UNFILTERED).toList());
        calls.put(
                "stream filtered",
                () -> provider.stream(Text.class::isAssignableFrom).toList());
        calls.put(
                "stream singletons",
                () -> provider.stream(ObjectProvider.UNFILTERED, false).toList());
        calls.put("ordered", () -> provider.orderedStream().toList());
        calls.put(
                "ordered unfiltered",
                () -> provider.orderedStream(ObjectProvider.UNFILTERED).toList());
        calls.put(
                "ordered singletons",
                () -> provider.orderedStream(ObjectProvider.UNFILTERED, false).toList());
        return calls.entrySet().stream()
                .map(call -> call.getKey() + "=" + outcome(call.getValue()))
                .toList();
    }

    private static List<Object> passedBy(Consumer<Consumer<Object>> method) {
        List<Object> passed = new ArrayList<>();
        method.accept(passed::add);
        return passed;
    }

    private static String outcome(Supplier<Object> request) {
        try {
            return describe(request.get());
        } catch (BeansException failure) {
            return FAILS;
        }
    }

    /** A collection is empty where Spring fails, and a required point refuses the null that a bean method returned. */
    private static boolean agree(String ours, String springs) {
        return ours.equals(springs)
                || (ours.equals("[]") && springs.equals(FAILS))
                || (ours.equals(FAILS) && springs.equals("null"));
    }

    /** Our sets and maps are ordered, and Spring's are not. */
    private static String describe(Object value) {
        if (value instanceof Part<?> part) {
            return part.id();
        }
        if (value instanceof Optional<?> optional) {
            return describe(optional.orElse(null));
        }
        if (value instanceof Map<?, ?> map) {
            return describe(map.entrySet().stream()
                    .map(entry -> entry.getKey() + ":" + describe(entry.getValue()))
                    .collect(Collectors.toSet()));
        }
        if (value instanceof Collection<?> all) {
            Stream<String> each = all.stream().map(SameAsAutowiredTest::describe);
            return (all instanceof Set ? each.sorted() : each).toList().toString();
        }
        return String.valueOf(value);
    }

    @Test
    void everyShapeGetsWhatSpringGives() {
        Set<Way> ways = EnumSet.noneOf(Way.class);
        Set<String> served = new TreeSet<>();
        List<String> differences = new ArrayList<>();
        List<Method> requests = Stream.of(Requests.class.getDeclaredMethods())
                .filter(method -> !method.isSynthetic())
                .sorted(Comparator.comparing(Method::getName))
                .toList();
        requests.forEach(ReflectionUtils::makeAccessible);
        for (long seed = 0; seed < SEEDS; seed++) {
            try (var ours = RandomBeans.context(seed, true, ways);
                    var springs = RandomBeans.context(seed, false, ways)) {
                ours.refresh();
                springs.refresh();
                // Spring's answers can change as lazy beans are created, so both contexts have made them all.
                createAll(ours);
                createAll(springs);
                for (Method request : requests) {
                    String expected = outcome(() -> ReflectionUtils.invokeMethod(
                            request,
                            null,
                            springs.getBeanFactory()
                                    .resolveDependency(
                                            new DependencyDescriptor(new MethodParameter(request, 0), true), null)));
                    String actual = outcome(() -> ours.getBean(Injector.class).invoke(null, request));
                    if (!agree(actual, expected)) {
                        differences.add(
                                "seed " + seed + " " + request.getName() + "\n  " + actual + "\n  " + expected + "\n");
                    } else if (!expected.equals(FAILS)) {
                        served.add(request.getName());
                    }
                }
            }
        }
        assertThat(differences).isEmpty();
        assertThat(ways).containsExactly(Way.values());
        assertThat(served).hasSameSizeAs(requests);
    }

    private static void createAll(GenericApplicationContext context) {
        for (String name : List.of("wanted", "chosen", "a", "b", "c", "d", "e", "f")) {
            outcome(() -> context.getBean(name).getClass());
        }
    }

    static class Ours {
        @Inject
        Part<?> wanted;
    }

    static class Springs {
        @Autowired
        Part<?> wanted;
    }

    record OursQualified(@Inject @Special Part<?> wanted) {}

    record SpringsQualified(@Special Part<?> wanted) {}

    @Test
    void startUpAcceptsWhatSpringAcceptsAndInjectsTheSame() {
        Set<String> outcomes = new HashSet<>();
        List<String> differences = new ArrayList<>();
        for (long seed = 0; seed < SEEDS; seed++) {
            boolean qualified = seed % 3 == 0;
            String expected = startWith(seed, false, qualified ? SpringsQualified.class : Springs.class);
            String actual = startWith(seed, true, qualified ? OursQualified.class : Ours.class);
            if (!agree(actual, expected)) {
                differences.add("seed " + seed + ": " + actual + " for " + expected);
            }
            outcomes.add(expected);
        }
        assertThat(differences).isEmpty();
        assertThat(outcomes).contains(FAILS).hasSizeGreaterThan(5);
    }

    private static String startWith(long seed, boolean withLibrary, Class<?> consumer) {
        try (var context = RandomBeans.context(seed, withLibrary, EnumSet.noneOf(Way.class))) {
            context.registerBeanDefinition("consumer", new RootBeanDefinition(consumer));
            return outcome(() -> {
                context.refresh();
                return org.springframework.test.util.ReflectionTestUtils.getField(context.getBean(consumer), "wanted");
            });
        }
    }
}
