package dev.autoinject.consumers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Serializable;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** An application stores its HTTP sessions on a released library, and goes on with them on this one. */
@Timeout(600)
class StoredSessionIT {
    private static final Path PROGRAM = Path.of("src/test/resources/released/session");

    /** For each page: two uses in one request, one in the next, and what the end of the session disposes. */
    private static final String RESULTS = """
            ClassProxy: Basket 1; Basket 2 | Basket 1
            InterfaceProxy: Clicks 1; Clicks 2 | Clicks 1
            DefaultImplementation: PlainTheme 1; PlainTheme 2 | PlainTheme 1
            ProviderFields: Basket 1, Views 1; Basket 2, Views 2 | Basket 1, Views 1
            ProviderParameters: Basket 1, Views 1; Basket 2, Views 2 | Basket 1, Views 1
            InheritedProvider: Basket 1; Basket 2 | Basket 1
            ImplicitProvider: Basket 1; Basket 2 | Basket 1
            AutowiredPoints: Basket 1, Views 1; Basket 2, Views 2 | Basket 1, Views 1
            KeyedProviders: Clicks 1, Views 1; Clicks 2, Views 2 | Clicks 1, Views 1
            UnresolvedLazy: Views 1, x; Views 2, xx | Views 1, xxx
            ResolvedLazy: xx; xxx | xxxx
            KeptInjector: Basket 1; Basket 2 | Basket 1
            AdvisedTransient: SLOGAN 2; SLOGAN 3 | SLOGAN 4
            DisposableTransient: Draft 2; Draft 3 | Draft 4 | closed Draft 4
            DisposableBeanAndTransients: Draft 2; Draft 3 | Draft 4 | destroyed the bean | discarded Upload | closed Draft 4
            KeptFailures: MISSING_SERVICE, scope closed; MISSING_SERVICE, scope closed | MISSING_SERVICE, scope closed
            """;

    /** The classes that 0.2.0 writes, below {@code dev.autoinject}. They keep their names and their fields. */
    private static final List<String> WRITTEN = List.of(
            "WiringException",
            "WiringProblem",
            "WiringProblem$Code",
            "WiringProblem$Severity",
            "internal.container.StoredInjector",
            "internal.injection.JakartaProviders$Adapter",
            "internal.injection.LazyTarget$Stored",
            "internal.injection.ServiceProvider$Stored",
            "internal.injection.StoredPoint",
            "internal.injection.StoredPoint$Member",
            "internal.lifetime.ScopedBeanOwner$Copy",
            "internal.lifetime.ScopedBeanOwner$Restored",
            "internal.model.Site$Origin",
            "internal.plan.InstanceAdvice",
            "internal.proxy.SerializedProxy",
            "internal.scope.ScopeUnavailableException");

    /** The other serialisable classes of 0.2.0, under the names that they had then. */
    private static final List<String> NEVER_WRITTEN = List.of(
            // Each writes another object in its place.
            "internal.container.DefaultInjector",
            "internal.injection.LazyTarget",
            "internal.injection.ServiceProvider",
            "internal.lifetime.ScopedBeanOwner",
            // These only inherit Serializable from Spring, and no bean's state leads to one.
            "internal.injection.Values$1",
            "internal.injection.Values$2",
            "internal.integration.messaging.Listeners$AsBaseClass",
            "internal.integration.task.FreshScopePostProcessor",
            "internal.plan.SharedChains$Variant",
            "internal.resolution.PointDescriptor",
            "internal.resolution.Search$1");

    @TempDir
    Path directory;

    /** Version 0.1.0 could not serialise its proxies, providers or injector. */
    static Stream<Released> writers() {
        return Released.V0_2_0.andLater();
    }

    @ParameterizedTest
    @MethodSource("writers")
    void aSessionThatAReleaseStoredGoesOnInThisVersion(Released writer) throws Exception {
        Release released = writer.jars();
        Path jar = released.compile(PROGRAM, directory);
        String output = released.run(jar, "session.App", "write", directory.toString());
        assertThat(after("CLASS dev.autoinject.", output).distinct()).containsAll(WRITTEN);

        assertResults(released.run(jar, "session.App", "read", directory.toString()));
        assertResults(Release.current().run(jar, "session.App", "read", directory.toString()));
    }

    private static void assertResults(String output) {
        Map<String, String> byPage = after("RESULT ", output)
                .map(line -> line.split(": ", 2))
                .collect(Collectors.toMap(line -> line[0], line -> line[1], (one, next) -> one + " | " + next));
        assertThat(byPage.entrySet().stream().map(page -> page.getKey() + ": " + page.getValue()))
                .as("%s", output)
                .containsExactlyInAnyOrderElementsOf(RESULTS.lines().toList());
    }

    private static Stream<String> after(String prefix, String output) {
        return output.lines().filter(line -> line.startsWith(prefix)).map(line -> line.substring(prefix.length()));
    }

    /** A release that adds a serialisable class needs a page that stores it, or a reason why none can. */
    @ParameterizedTest
    @MethodSource("writers")
    void everySerialisableClassOfAReleaseIsAccountedFor(Released writer) throws Exception {
        List<String> serialisable = new ArrayList<>(serialisableClassesOf(writer.jars()));
        assertThat(serialisable).contains("internal.proxy.SerializedProxy");
        serialisable.removeAll(WRITTEN);
        assertThat(serialisable).isSubsetOf(NEVER_WRITTEN);
    }

    /** Every enum is serialisable, but is written only as the field of another class. */
    private static List<String> serialisableClassesOf(Release release) throws IOException {
        List<URL> classPath = new ArrayList<>(List.of(release.library().toUri().toURL()));
        for (String dependency : Release.dependencies()) {
            classPath.add(Path.of(dependency).toUri().toURL());
        }
        try (JarFile jar = new JarFile(release.library().toFile());
                URLClassLoader loader =
                        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            return jar.stream()
                    .map(entry -> entry.getName().replace('/', '.'))
                    .filter(name -> name.endsWith(".class"))
                    .map(name -> name.substring(0, name.lastIndexOf('.')))
                    .filter(name -> isSerialisableClass(name, loader))
                    .map(name -> name.substring("dev.autoinject.".length()))
                    .toList();
        }
    }

    private static boolean isSerialisableClass(String name, ClassLoader loader) {
        try {
            Class<?> type = Class.forName(name, false, loader);
            return Serializable.class.isAssignableFrom(type)
                    && !type.isInterface()
                    && !Enum.class.isAssignableFrom(type);
        } catch (NoClassDefFoundError optionalDependency) {
            // It extends a type of a broker or a server, so it is part of an integration and not of a bean.
            return false;
        } catch (ClassNotFoundException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
