package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ServiceScope;
import dev.autoinject.WiringException;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.proxy.ScopeProxy;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.support.GeneratedGraph;
import dev.autoinject.support.GeneratedGraph.Link;
import dev.autoinject.support.GeneratedGraph.Probe;
import dev.autoinject.support.GeneratedGraph.Spec;
import dev.autoinject.support.GeneratedGraph.Via;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.BeansException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.ReflectionUtils;

class GraphPropertiesTest {
    @AfterEach
    void forget() {
        Probe.LOG.remove();
    }

    /** With {@code flawed}, some links point backwards, and some classes are final or no service. */
    private static List<Spec> random(long seed, boolean flawed) {
        Random random = new Random(seed * 7919);
        int size = 3 + random.nextInt(7);
        List<Spec> specs = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            List<Link> links = new ArrayList<>();
            for (int count = random.nextInt(4); count > 0; count--) {
                boolean anywhere = flawed && random.nextInt(8) == 0;
                if (anywhere || i < size - 1) {
                    int target = anywhere ? random.nextInt(size) : i + 1 + random.nextInt(size - i - 1);
                    links.add(new Link(
                            target,
                            random.nextBoolean()
                                    ? Via.values()[random.nextInt(2)]
                                    : Via.values()[random.nextInt(Via.values().length)]));
                }
            }
            Lifetime lifetime = random.nextInt(3) == 0 ? Lifetime.TRANSIENT : Lifetime.values()[random.nextInt(3)];
            specs.add(new Spec(
                    flawed && i > 0 && random.nextInt(15) == 0 ? null : lifetime,
                    flawed && random.nextInt(6) == 0,
                    random.nextInt(5) == 0,
                    links));
        }
        return specs;
    }

    @Test
    void validationPassesExactlyWhenEveryServiceCanBeCreated() {
        Set<String> verdicts = new TreeSet<>();
        for (long seed = 0; seed < 150; seed++) {
            GeneratedGraph graph = new GeneratedGraph(random(seed, true));
            Probe.LOG.remove();
            Throwable report = catchThrowable(() -> {
                try (var context = graph.context(Map.of())) {
                    context.refresh();
                }
            });
            if (report != null) {
                assertThat(report).as("seed %d", seed).isExactlyInstanceOf(WiringException.class);
                assertThat(Probe.LOG.get())
                        .as("created before the report, seed %d", seed)
                        .isEmpty();
            }
            verdicts.add(
                    report == null
                            ? "valid"
                            : ((WiringException) report)
                                    .getProblems()
                                    .get(0)
                                    .code()
                                    .name());
            Throwable failure = creationFailure(graph);
            assertThat(failure == null).as("seed %d: %s", seed, report).isEqualTo(report == null);
            if (failure != null) {
                assertThat(NestedExceptionUtils.getMostSpecificCause(failure))
                        .as("seed %d", seed)
                        .isInstanceOfAny(WiringException.class, BeansException.class);
            }
        }
        assertThat(verdicts).containsExactly("CYCLE", "MISSING_SERVICE", "UNPROXYABLE", "valid");
    }

    private static Throwable creationFailure(GeneratedGraph graph) {
        return catchThrowable(() -> {
            try (var context = graph.context(Map.of("autoinject.validation", "off"))) {
                context.refresh();
                for (Class<?> service : graph.services()) {
                    try (ServiceScope scope = context.getBean(Injector.class).openScope()) {
                        scope.get(service);
                    }
                }
            }
        });
    }

    @Test
    void bothPathsDoTheSameThingsInTheSameOrder() {
        Set<String> paths = new TreeSet<>();
        for (long seed = 0; seed < 80; seed++) {
            GeneratedGraph graph = new GeneratedGraph(random(seed, false));
            assertThat(trace(graph, true, paths)).as("seed %d", seed).isEqualTo(trace(graph, false, new HashSet<>()));
        }
        assertThat(paths).containsExactly("compiled", "planned", "spring");
    }

    private static List<String> trace(GeneratedGraph graph, boolean fastPath, Set<String> paths) {
        Probe.LOG.remove();
        try (var context = graph.context(Map.of("autoinject.fast-path", fastPath))) {
            context.refresh();
            for (int round = 0; round < 3; round++) {
                try (ServiceScope scope = context.getBean(Injector.class).openScope()) {
                    graph.services().forEach(service -> logFields((Probe) scope.get(service)));
                }
            }
            Container container = context.getBean(Container.class);
            container
                    .resolution()
                    .catalog()
                    .services()
                    .forEach(service ->
                            paths.add(container.plans().routeOf(service).path()));
        }
        return Probe.LOG.get();
    }

    private static void logFields(Probe probe) {
        for (Field field : probe.getClass().getDeclaredFields()) {
            field.setAccessible(true);
            Object value = ReflectionUtils.getField(field, probe);
            probe.got(value);
            if (value instanceof Probe inner && !(value instanceof ScopeProxy)) {
                logFields(inner);
            }
        }
    }

    private static List<Spec> chain(int length, Lifetime lifetime, Via via) {
        return IntStream.range(0, length)
                .mapToObj(i -> i == length - 1 ? Spec.of(lifetime) : Spec.of(lifetime, new Link(i + 1, via)))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"SINGLETON,CONSTRUCTOR", "SCOPED,FIELD", "TRANSIENT,SETTER", "SCOPED,AUTOWIRED"})
    void theLongestAllowedChainFitsADefaultStack(Lifetime lifetime, Via via) throws Exception {
        GeneratedGraph graph = new GeneratedGraph(chain(Diagnoses.MAX_DEPTH, lifetime, via));
        FutureTask<Integer> created = new FutureTask<>(() -> {
            try (var context = graph.context(Map.of())) {
                context.refresh();
                for (int round = 0; round < 2; round++) {
                    try (ServiceScope scope = context.getBean(Injector.class).openScope()) {
                        scope.get(graph.services().get(0));
                    }
                }
            }
            return (int) Probe.LOG.get().stream()
                    .filter(line -> line.startsWith("new"))
                    .count();
        });
        new Thread(null, created, "deep", 1 << 20).start();
        assertThat(created.get()).isEqualTo(Diagnoses.MAX_DEPTH * (lifetime == Lifetime.SINGLETON ? 1 : 2));
    }

    @Test
    void aChainFiveThousandDeepIsRefusedOnce() {
        try (var context = new GeneratedGraph(chain(5000, Lifetime.SINGLETON, Via.FIELD)).context(Map.of())) {
            WiringException report = (WiringException) catchThrowable(context::refresh);
            assertThat(report.getProblems()).hasSize(1);
            assertThat(report.getMessage())
                    .contains("more than " + Diagnoses.MAX_DEPTH + " services", "S0 -> S1", "more) -> ")
                    .hasSizeLessThan(600);
        }
    }

    @ParameterizedTest
    @CsvSource({"SINGLETON,FIELD", "SCOPED,CONSTRUCTOR", "TRANSIENT,FIELD", "SCOPED,AUTOWIRED"})
    void withValidationOffADeepChainIsRefusedAtRunTime(Lifetime lifetime, Via via) {
        Throwable failure = creationFailure(new GeneratedGraph(chain(1200, lifetime, via)));
        assertThat(NestedExceptionUtils.getMostSpecificCause(failure))
                .isInstanceOf(WiringException.class)
                .hasMessageContaining("more than " + Diagnoses.MAX_DEPTH + " services");
    }

    @Test
    void tenThousandServicesFullOfDiamondsAreValidatedAndCreated() {
        int width = 200;
        List<Spec> specs = IntStream.range(0, 10_000)
                .mapToObj(i -> {
                    int below = (i / width + 1) * width;
                    return below >= 10_000
                            ? Spec.of(Lifetime.SCOPED)
                            : Spec.of(
                                    Lifetime.SCOPED,
                                    new Link(below + i % width, Via.FIELD),
                                    new Link(below + (i + 1) % width, Via.CONSTRUCTOR));
                })
                .toList();
        GeneratedGraph graph = new GeneratedGraph(specs);
        try (var context = graph.context(Map.of())) {
            context.refresh();
            try (ServiceScope scope = context.getBean(Injector.class).openScope()) {
                scope.get(graph.services().get(0));
            }
        }
        assertThat(Probe.LOG.get()).filteredOn(line -> line.startsWith("new")).hasSize(50 * 51 / 2);
    }

    @Test
    void aReportOfAThousandProblemsStaysReadable() {
        List<Spec> specs =
                new ArrayList<>(Collections.nCopies(1000, Spec.of(Lifetime.SCOPED, new Link(1000, Via.FIELD))));
        specs.add(Spec.of(null));
        try (var context = new GeneratedGraph(specs).context(Map.of())) {
            WiringException report = (WiringException) catchThrowable(context::refresh);
            assertThat(report.getProblems()).hasSize(1000);
            assertThat(report.getMessage())
                    .startsWith("AutoInject found 1000 errors:")
                    .endsWith("... and 950 more:\n   950 MISSING_SERVICE");
            assertThat(report.getMessage().lines()).hasSizeLessThan(250);
        }
    }
}
