package dev.autoinject.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringException;
import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.inject.Provider;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;

class ShapesTest {
    interface Step {
        String name();
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Qualifier
    @interface Special {}

    @Service(lifetime = Lifetime.SINGLETON, types = Step.class, name = "late")
    @Order(3)
    @Special
    static class Late implements Step {
        @Override
        public String name() {
            return "late";
        }
    }

    @Service(types = Step.class, name = "early")
    @Order(1)
    record Early() implements Step {
        @Override
        public String name() {
            return "early";
        }
    }

    @Service(types = Step.class, name = "middle")
    static class Middle implements Step, Ordered {
        @Override
        public String name() {
            return "middle";
        }

        @Override
        public int getOrder() {
            return 2;
        }
    }

    static class AllShapes {
        @Inject
        Step[] array;

        @Inject
        Iterable<Step> iterable;

        @Inject
        Collection<Step> collection;

        @Inject
        List<? extends Step> list;

        @Inject
        Set<Step> set;

        @Inject
        Map<String, Step> map;

        @Inject
        Optional<List<Step>> optionalList;

        @Inject
        ObjectProvider<Step> provider;

        @Inject
        Provider<List<Step>> listProvider;

        @Inject
        @Lazy
        List<Step> lazyList;

        @Autowired
        List<Step> springs;

        @Inject
        List<Runnable> emptyList;

        @Inject
        Runnable[] emptyArray;

        @Inject
        Map<String, Runnable> emptyMap;

        @Inject
        Optional<Runnable> emptyOptional;

        @Inject
        ObjectProvider<Runnable> emptyProvider;

        @Inject(required = false)
        Provider<Runnable> emptyJakarta;

        @Inject(required = false)
        @Lazy
        Runnable emptyLazy;
    }

    @Test
    void collectionsFollowOrderAndAreEmptyWhenNothingMatches() {
        Wiring.of(Late.class, Middle.class, Early.class, AllShapes.class).run(app -> {
            AllShapes all = app.bean(AllShapes.class);
            try (ServiceScope scope = app.injector().openScope()) {
                for (Iterable<? extends Step> steps : List.of(
                        List.of(all.array),
                        all.iterable,
                        all.collection,
                        all.list,
                        all.set,
                        all.map.values(),
                        all.optionalList.orElseThrow(),
                        all.provider.orderedStream().toList(),
                        all.listProvider.get(),
                        all.lazyList,
                        all.springs)) {
                    assertThat(steps).extracting(Step::name).containsExactly("early", "middle", "late");
                }
            }
            assertThat(all.map.keySet()).containsExactly("early", "middle", "late");
            assertThat(all.provider.getIfUnique()).isNull();
            assertThatThrownBy(all.provider::getObject).hasMessageContaining("AMBIGUOUS_SERVICE");
            assertThat(all.emptyList).isEmpty();
            assertThat(all.emptyArray).isEmpty();
            assertThat(all.emptyMap).isEmpty();
            assertThat(all.emptyOptional).isEmpty();
            assertThat(all.emptyProvider.getIfAvailable()).isNull();
            assertThatThrownBy(all.emptyProvider::getObject).hasMessageContaining("MISSING_SERVICE");
            assertThat(all.emptyJakarta.get()).isNull();
            assertThat(all.emptyLazy).isNull();
        });
    }

    static class Choosing {
        @Inject(name = "late")
        Step byName;

        @Inject
        @Special
        Step byQualifier;

        @Inject
        @jakarta.inject.Named("late")
        Step byNamed;

        @Inject
        Step late;

        @Inject(type = Step.class, name = "late")
        Late byType;

        @Inject(name = "late")
        Optional<Step> optional;

        @Inject
        @Special
        List<Step> qualified;
    }

    @Test
    void namesQualifiersAndTypeChoose() {
        Wiring.of(Late.class, Early.class, Choosing.class).runOnce(app -> {
            Choosing c = app.bean(Choosing.class);
            assertThat(List.of(c.byName, c.byQualifier, c.byNamed, c.late, c.byType, c.optional.orElseThrow()))
                    .containsOnly(app.bean(Late.class));
            assertThat(c.qualified).containsExactly(app.bean(Late.class));
        });
    }

    static class Pair {
        @Inject
        Step wanted;
    }

    static class SpringsPair {
        @Autowired
        Step wanted;
    }

    @jakarta.annotation.Priority(1)
    static class Urgent extends Late {}

    @jakarta.annotation.Priority(2)
    static class LessUrgent extends Late {}

    static class Ordinary extends Late {}

    @Test
    void choosesAmongCandidatesExactlyAsAutowiredDoes() {
        Random random = new Random(20261220);
        List<Class<? extends Step>> classes = List.of(Urgent.class, LessUrgent.class, Ordinary.class, Ordinary.class);
        Set<String> outcomes = new HashSet<>();
        for (int round = 0; round < 120; round++) {
            try (var context = new AnnotationConfigApplicationContext()) {
                context.register(AutoInjectConfiguration.class);
                List<String> names = new ArrayList<>(List.of("wanted", "a", "b", "c", "d"));
                Collections.shuffle(names, random);
                for (String name : names.subList(0, random.nextInt(4))) {
                    RootBeanDefinition definition = new RootBeanDefinition(classes.get(random.nextInt(classes.size())));
                    definition.setPrimary(random.nextInt(5) == 0);
                    definition.setFallback(random.nextInt(4) == 0);
                    definition.setDefaultCandidate(random.nextInt(6) > 0);
                    definition.setAutowireCandidate(random.nextInt(8) > 0);
                    context.registerBeanDefinition(name, definition);
                }
                context.refresh();
                Pair ours = new Pair();
                SpringsPair springs = new SpringsPair();
                Throwable ourFailure =
                        catchThrowable(() -> context.getBean(Injector.class).injectInto(ours));
                Throwable springsFailure = catchThrowable(
                        () -> context.getAutowireCapableBeanFactory().autowireBean(springs));
                assertThat(ours.wanted).as("round %d", round).isSameAs(springs.wanted);
                assertThat(ourFailure == null).as("round %d", round).isEqualTo(springsFailure == null);
                outcomes.add(
                        ourFailure == null
                                ? "chosen"
                                : ((WiringException) ourFailure)
                                        .getProblems()
                                        .get(0)
                                        .code()
                                        .name());
            }
        }
        assertThat(outcomes).containsExactlyInAnyOrder("chosen", "MISSING_SERVICE", "AMBIGUOUS_SERVICE");
    }

    @Service(lifetime = Lifetime.SINGLETON, types = Step.class)
    @Primary
    static class Composite implements Step {
        @Inject
        List<Step> steps;

        @Override
        public String name() {
            return steps.stream().map(Step::name).collect(Collectors.joining("+"));
        }
    }

    @Test
    void aCompositeDoesNotContainItself() {
        Wiring.of(Composite.class, Late.class)
                .runOnce(app -> assertThat(app.get(Step.class).name()).isEqualTo("late"));
        Wiring.of(Composite.class)
                .runOnce(app -> assertThat(app.get(Step.class).name()).isEmpty());
    }

    static class Unusual {
        @Bean
        static List<String> words() {
            return List.of("a", "b");
        }

        @Bean
        @org.springframework.context.annotation.Scope("prototype")
        static StringBuilder askedBy(org.springframework.beans.factory.InjectionPoint point) {
            return new StringBuilder(point.getMember().getName());
        }

        @Bean
        static Runnable nothing() {
            return null;
        }

        @Bean(defaultCandidate = false)
        static Long reserved() {
            return 5L;
        }

        @Inject
        List<String> anyName;

        @Inject
        StringBuilder member;

        @Inject(required = false)
        Runnable nothing;

        @Inject(name = "reserved")
        Long number;

        @Inject
        ApplicationContext context;

        @Inject
        ApplicationEventPublisher publisher;

        @Inject
        MessageSource messages;

        @Inject
        Environment environment;

        @Inject
        @Value("${answer}")
        int answer;

        @Inject
        SortedMap<String, Journal> sorted;
    }

    @Test
    void resolvesWhateverAutowiredCan() {
        Wiring.of(Unusual.class).properties("answer=42").runOnce(app -> {
            Unusual unusual = app.bean(Unusual.class);
            assertThat(unusual).hasNoNullFieldsOrPropertiesExcept("nothing");
            assertThat(unusual.nothing).isNull();
            assertThat(unusual.anyName).containsExactly("a", "b");
            assertThat(unusual.member).hasToString("member");
            assertThat(unusual.answer).isEqualTo(42);
            assertThat(unusual.number).isEqualTo(5);
            assertThat(unusual.sorted).containsOnlyKeys("journal");
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Fresh extends Tracked {}

    static class Deferring {
        @Inject
        @Lazy
        Fresh lazy;

        @Inject
        Provider<Fresh> provider;
    }

    @Test
    void aLazyTransientIsOneInstanceOfItsHolderAndAProviderMakesNewOnes() {
        Wiring.of(Fresh.class, Deferring.class).run(app -> {
            Deferring deferring = app.bean(Deferring.class);
            Tracked lazy = app.inScope(deferring.lazy::self);
            Fresh provided = app.inScope(deferring.provider::get);
            assertThat(deferring.lazy.self()).isSameAs(lazy);
            assertThat(deferring.provider.get()).isNotSameAs(provided);
            assertThat(List.of(lazy.closes(), provided.closes())).containsExactly(0, 1);
            app.context().close();
            assertThat(lazy.closes()).isOne();
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Settings(
            @Value("#{null}") String unset,
            @Value("${size}") Optional<Integer> size,
            @Value("${unset:#{null}}") Optional<String> absent,
            @Value("#{{1,2}}") List<Long> numbers) {}

    @Test
    void propertiesReachAServicesConstructorAsTheyReachAnyOther() {
        Wiring.of(Settings.class)
                .properties("size=3")
                .run(app -> assertThat(app.get(Settings.class))
                        .isEqualTo(new Settings(null, Optional.of(3), Optional.empty(), List.of(1L, 2L))));
    }
}
