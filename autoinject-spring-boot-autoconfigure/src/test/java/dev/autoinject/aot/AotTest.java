package dev.autoinject.aot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Service;
import dev.autoinject.Services;
import dev.autoinject.WiringException;
import dev.autoinject.support.Javac;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.aot.AotDetector;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.FileSystemGeneratedFiles;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.SpringProperties;
import org.springframework.core.io.ClassPathResource;
import org.springframework.javapoet.ClassName;

class AotTest {
    private static final List<String> EXPECTED = List.of(
            "Loud fr fr value: 2 Session fr fr value [Bound fr fr value, Made fr fr value, Standard fr fr value, Spare fr fr value, null]",
            "Made fr fr value",
            "hidden null",
            "hook",
            "stopped Loud",
            "stopped Session",
            "stopped Spare",
            "stopped Standard",
            "stopped Made",
            "stopped Bound");

    @TempDir
    Path directory;

    @BeforeEach
    void compileTheApplication() throws IOException {
        Files.createDirectories(directory.resolve("classes"));
        Files.createDirectories(directory.resolve("application"));
        Files.write(
                directory.resolve("application/Application.java"),
                new ClassPathResource("aot/Application.java.txt").getContentAsByteArray());
        Javac.compile(directory.resolve("application"), directory.resolve("classes"));
    }

    private URLClassLoader loader() throws IOException {
        return new URLClassLoader(
                new URL[] {directory.resolve("classes").toUri().toURL()},
                getClass().getClassLoader());
    }

    /** Code generated in the library's packages needs the same class loader as the library, as it has in an application. */
    private URLClassLoader loaderWithLibrary() throws IOException {
        URL[] urls = {
            directory.resolve("classes").toUri().toURL(),
            Service.class.getProtectionDomain().getCodeSource().getLocation()
        };
        return new URLClassLoader(urls, new FilteredClassLoader("dev.autoinject"));
    }

    private static AnnotationConfigApplicationContext unrefreshed(ClassLoader loader, Class<?>... more)
            throws ClassNotFoundException {
        var context = new AnnotationConfigApplicationContext();
        context.setClassLoader(loader);
        context.register(loader.loadClass("aot.Application"));
        Stream.of(more).forEach(context::register);
        return context;
    }

    private RuntimeHints generate(ClassLoader loader, Class<?>... more) throws ReflectiveOperationException {
        var files = new FileSystemGeneratedFiles(
                kind -> directory.resolve(kind == GeneratedFiles.Kind.SOURCE ? "generated" : "classes"));
        // The class of the name generator was renamed in Spring 7.1.
        Constructor<?> constructor = Stream.of(DefaultGenerationContext.class.getConstructors())
                .filter(candidate -> candidate.getParameterCount() == 2)
                .findFirst()
                .orElseThrow();
        Object names = constructor
                .getParameterTypes()[0]
                .getConstructor(ClassName.class)
                .newInstance(ClassName.get("aot", "Application"));
        var generation = (DefaultGenerationContext) constructor.newInstance(names, files);
        new ApplicationContextAotGenerator().processAheadOfTime(unrefreshed(loader, more), generation);
        generation.writeGeneratedContent();
        return generation.getRuntimeHints();
    }

    @Test
    @SuppressWarnings("unchecked")
    void theApplicationBehavesTheSameWithAndWithoutIt() throws Exception {
        try (URLClassLoader loader = loader();
                var context = unrefreshed(loader)) {
            context.refresh();
            assertThat(context.getBean(Supplier.class).get()).isEqualTo(EXPECTED);
        }
        try (URLClassLoader loader = loader()) {
            generate(loader);
        }
        Javac.compile(directory.resolve("generated"), directory.resolve("classes"));
        SpringProperties.setProperty(AotDetector.AOT_ENABLED, "true");
        try (URLClassLoader loader = loaderWithLibrary();
                var context = new GenericApplicationContext()) {
            context.setClassLoader(loader);
            ((ApplicationContextInitializer<GenericApplicationContext>) BeanUtils.instantiateClass(
                            loader.loadClass("aot.Application__ApplicationContextInitializer")))
                    .initialize(context);
            context.refresh();
            Supplier<?> front = context.getBean(Supplier.class);
            assertThat(front.get()).isEqualTo(EXPECTED);
            Class<?> proxy =
                    new DirectFieldAccessor(front).getPropertyValue("greeter").getClass();
            assertThat(directory.resolve("classes/" + proxy.getName().replace('.', '/') + ".class"))
                    .exists();
        } finally {
            SpringProperties.setProperty(AotDetector.AOT_ENABLED, null);
        }
    }

    @Test
    void hintsCoverInjectedMembersAndProxies() throws Exception {
        try (URLClassLoader loader = loader()) {
            RuntimeHints hints = generate(loader);
            var reflection = RuntimeHintsPredicates.reflection();
            Class<?> front = loader.loadClass("aot.Front");
            assertThat(hints)
                    .matches(reflection.onField(front, "greeter"))
                    .matches(reflection.onField(loader.loadClass("aot.Parts"), "ours"))
                    .matches(reflection.onMethod(front, "setInjector").invoke())
                    .matches(RuntimeHintsPredicates.proxies().forInterfaces(Runnable.class));
            for (String name : List.of("Session", "Loud", "Standard", "Spare", "Bound")) {
                assertThat(hints)
                        .as(name)
                        .matches(reflection
                                .onConstructor(loader.loadClass("aot." + name).getDeclaredConstructors()[0])
                                .invoke());
            }
            assertThat(hints.reflection().typeHints().map(hint -> hint.getType().getName()))
                    .anyMatch(name -> name.startsWith("aot.Session$$AutoInject"))
                    .anyMatch(name -> name.startsWith("aot.Made$$SpringCGLIB"));
        }
    }

    @Service
    record Needy(Executor missing) {}

    @Test
    void aWiringErrorFailsTheProcessingAndLeavesNothingOpen() throws Exception {
        try (URLClassLoader loader = loader()) {
            assertThatThrownBy(() -> generate(loader, Needy.class))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining("MISSING_SERVICE");
            assertThatThrownBy(Services::injector).isInstanceOf(IllegalStateException.class);
        }
    }
}
