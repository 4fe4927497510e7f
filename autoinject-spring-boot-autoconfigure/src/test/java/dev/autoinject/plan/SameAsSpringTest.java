package dev.autoinject.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration;
import dev.autoinject.internal.container.Container;
import dev.autoinject.support.Javac;
import dev.autoinject.support.Journal;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.env.MapPropertySource;
import org.springframework.test.util.AopTestUtils;

/** Random services beside random post-processors: the journal of six instances is the same with the fast path on and off. */
class SameAsSpringTest {
    private static final int SERVICES = 24;
    private static final String HEAD = """
            package generated;
            import dev.autoinject.*;
            import dev.autoinject.plan.Parts.*;
            import dev.autoinject.support.Journal;
            import jakarta.annotation.*;
            import java.util.*;
            import org.springframework.beans.factory.*;
            import org.springframework.beans.factory.annotation.*;
            import org.springframework.context.*;
            import org.springframework.core.env.Environment;
            public class Services {
                static String show(Object... values) {
                    return Arrays.stream(values).map(each -> each instanceof Object[] array ? show(array)
                            : each instanceof ObjectProvider<?> provider ? "from " + provider.getObject()
                            : each instanceof ApplicationContext ? "context"
                            : each instanceof Caller ? each + " as " + each.getClass().getSimpleName()
                            : String.valueOf(each)).toList().toString();
                }
            """;

    private static URLClassLoader loader;

    @BeforeAll
    static void generate(@TempDir Path directory) throws IOException {
        Random random = new Random(Long.getLong("seed", 14));
        Files.writeString(
                directory.resolve("Services.java"),
                IntStream.range(0, SERVICES)
                        .mapToObj(i -> new RandomService(random, i).source())
                        .collect(Collectors.joining("", HEAD, "}")));
        Javac.compile(directory, directory);
        loader = new URLClassLoader(new URL[] {directory.toUri().toURL()}, Parts.class.getClassLoader());
    }

    @AfterAll
    static void release() throws IOException {
        loader.close();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void theJournalsAreTheSame(int seed) throws ClassNotFoundException {
        assertThat(journal(seed, true))
                .hasSize(6 * SERVICES)
                .zipSatisfy(
                        journal(seed, false), (fast, slow) -> assertThat(fast).isEqualTo(slow));
    }

    private static List<String> journal(int seed, boolean fast) throws ClassNotFoundException {
        Class<?>[] generated = loader.loadClass("generated.Services").getDeclaredClasses();
        Arrays.sort(generated, Comparator.comparing(Class::getName));
        Stream<Class<?>> parts = Stream.of(
                Parts.Handle.class,
                Parts.Caller.class,
                Parts.Watching.class,
                Parts.Counting.class,
                seed % 3 == 1 ? Parts.ByInterface.class : Parts.ByClass.class);
        Stream<Class<?>> services = Stream.of(generated)
                .filter(type -> type.isAnnotationPresent(Service.class) || type.isAnnotationPresent(Decorates.class));
        Journal journal = new Journal();
        Map<String, Object> properties = new HashMap<>(Map.of("size", "0", "autoinject.fast-path", fast));
        try (var context = new AnnotationConfigApplicationContext()) {
            context.setClassLoader(loader);
            context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("live", properties));
            context.getBeanFactory().registerSingleton("journal", journal);
            context.registerBean("leaf", Parts.Leaf.class);
            context.registerBean("shared", Parts.Shared.class);
            context.register(Stream.concat(parts, services).toArray(Class<?>[]::new));
            context.register(AutoInjectAutoConfiguration.class);
            addMeddlers(seed, context, journal);
            context.refresh();

            List<String> entries = new ArrayList<>();
            for (Class<?> type : generated) {
                for (int i = 0; type.isInterface() && i < 6; i++) {
                    properties.put("size", String.valueOf(i / 2));
                    context.getBean(Parts.Shared.class).order = i / 2 * 2 - 1;
                    use(context.getBean(Injector.class), type, journal);
                    entries.add(type.getSimpleName() + " no. " + i + ": " + journal.entries());
                    journal.clear();
                }
            }
            Container container = context.getBean(Container.class);
            assertThat(container.resolution().catalog().services())
                    .filteredOn(service -> service.lifetime() != Lifetime.SINGLETON)
                    .extracting(service -> container.plans().routeOf(service))
                    .allMatch(route -> route.path().equals("spring") != fast
                            || route.reason().contains("yet to be created"))
                    .anyMatch(route -> route.path().equals("spring") != fast);
            return entries;
        }
    }

    /** The first context has none, and the second all. */
    private static void addMeddlers(int seed, AnnotationConfigApplicationContext context, Journal journal) {
        Random random = new Random(seed + Long.getLong("seed", 14));
        for (Function<Journal, Meddlers.Meddler> kind : Meddlers.ALL) {
            Meddlers.Meddler meddler = kind.apply(journal);
            meddler.order = random.nextBoolean() ? Ordered.HIGHEST_PRECEDENCE : random.nextInt();
            if (seed == 1 || (seed > 1 && random.nextInt(5) < 2)) {
                context.getBeanFactory().registerSingleton(meddler.getClass().getSimpleName(), meddler);
            }
        }
    }

    private static void use(Injector injector, Class<?> type, Journal journal) {
        try (ServiceScope scope = injector.openScope()) {
            Parts.Job job = (Parts.Job) scope.get(type);
            journal.add(job.run() + job.run() + (job instanceof Parts.Tally tally ? tally.next() : ""));
            if (job instanceof Advised advised) {
                Object target = AopTestUtils.getUltimateTargetObject(job);
                journal.add(List.of(
                                AopUtils.isCglibProxy(job),
                                advised.getAdvisorCount(),
                                AopUtils.getTargetClass(job),
                                target.getClass(),
                                job.equals(job))
                        .toString()
                        .replaceAll("\\$\\$\\w+|\\$Proxy\\d+", ""));
            }
        }
    }
}
