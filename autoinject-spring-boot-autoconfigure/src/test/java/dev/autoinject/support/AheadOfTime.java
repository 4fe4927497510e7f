package dev.autoinject.support;

import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.springframework.aot.AotDetector;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.FileSystemGeneratedFiles;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.test.context.assertj.AssertableApplicationContext;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ContextConsumer;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.SpringProperties;
import org.springframework.javapoet.ClassName;
import org.springframework.util.FileSystemUtils;

/**
 * Runs a test's context from the code that Spring AOT generates for it. The runner configures two contexts alike: the
 * first is only processed, and the second exchanges its definitions for the generated ones.
 */
public final class AheadOfTime {
    /** Whether {@link Wiring} runs every context this way. */
    public static final boolean EVERYWHERE = Boolean.getBoolean("test.aot");

    /** CGLIB writes a class only when it first defines it, and a later run may name it again. */
    private static final Path SUBCLASSES = Path.of("target", "aot-subclasses");

    private static final AtomicInteger RUNS = new AtomicInteger();
    private static final ThreadLocal<AheadOfTime> NEXT = new ThreadLocal<>();

    private ApplicationContextInitializer<GenericApplicationContext> generated;
    private RuntimeHints hints;

    /** Returns the context of the run that is beginning, or else an ordinary one. */
    static AnnotationConfigApplicationContext newContext() {
        AheadOfTime run = NEXT.get();
        NEXT.remove();
        return run == null ? new AnnotationConfigApplicationContext() : run.new Context();
    }

    public RuntimeHints hints() {
        return hints;
    }

    /** Generates on the first call. A failure to generate is shown to the test as a failure to start. */
    void run(ApplicationContextRunner runner, ContextConsumer<AssertableApplicationContext> test) {
        if (generated == null) {
            NEXT.set(this);
            runner.run(context -> {
                if (generated == null) {
                    test.accept(context);
                }
            });
        }
        if (generated != null) {
            NEXT.set(this);
            SpringProperties.setFlag(AotDetector.AOT_ENABLED);
            try {
                runner.run(test);
            } finally {
                SpringProperties.setProperty(AotDetector.AOT_ENABLED, null);
            }
        }
    }

    private final class Context extends AnnotationConfigApplicationContext {
        @Override
        public void refresh() {
            for (String name : getBeanDefinitionNames()) {
                // A test's lambda cannot be written out, so its definition is kept as it is.
                if (getBeanDefinition(name) instanceof AbstractBeanDefinition definition
                        && definition.getInstanceSupplier() != null) {
                    definition.setAttribute(BeanRegistrationAotProcessor.IGNORE_REGISTRATION_ATTRIBUTE, true);
                } else if (generated != null) {
                    removeBeanDefinition(name);
                }
            }
            if (generated != null) {
                generated.initialize(this);
                super.refresh();
                return;
            }
            try {
                generate(this);
            } catch (IOException | ReflectiveOperationException failure) {
                throw new IllegalStateException(failure);
            }
        }
    }

    @SuppressWarnings("unchecked")
    private void generate(GenericApplicationContext context) throws IOException, ReflectiveOperationException {
        Path directory = Files.createTempDirectory("aot");
        try {
            DefaultGenerationContext generation = generationIn(directory);
            ClassName initializer = new ApplicationContextAotGenerator().processAheadOfTime(context, generation);
            generation.writeGeneratedContent();
            FileSystemUtils.copyRecursively(
                    Files.createDirectories(directory.resolve(GeneratedFiles.Kind.CLASS.name())), SUBCLASSES);
            Path classes = Files.createDirectory(directory.resolve("compiled"));
            Javac.compile(directory.resolve(GeneratedFiles.Kind.SOURCE.name()), classes, SUBCLASSES);
            define(classes);
            hints = generation.getRuntimeHints();
            generated = (ApplicationContextInitializer<GenericApplicationContext>)
                    BeanUtils.instantiateClass(Class.forName(initializer.reflectionName()));
        } finally {
            FileSystemUtils.deleteRecursively(directory);
        }
    }

    private static DefaultGenerationContext generationIn(Path directory) throws ReflectiveOperationException {
        // The class of the name generator was renamed in Spring 7.1.
        Constructor<?> constructor = Stream.of(DefaultGenerationContext.class.getConstructors())
                .filter(candidate -> candidate.getParameterCount() == 2)
                .findFirst()
                .orElseThrow();
        Object names = constructor
                .getParameterTypes()[0]
                .getConstructor(ClassName.class, String.class)
                .newInstance(ClassName.get(AheadOfTime.class), "Run" + RUNS.incrementAndGet());
        return (DefaultGenerationContext)
                constructor.newInstance(names, new FileSystemGeneratedFiles(kind -> directory.resolve(kind.name())));
    }

    /** Generated code uses package-private members, so it must share the loader of the class that it is named after. */
    private static void define(Path classes) throws IOException, ReflectiveOperationException {
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String neighbour = classes.relativize(file)
                        .toString()
                        .replace(File.separatorChar, '.')
                        .replaceFirst("_.*", "");
                MethodHandles.privateLookupIn(
                                Class.forName(neighbour, false, AheadOfTime.class.getClassLoader()),
                                MethodHandles.lookup())
                        .defineClass(Files.readAllBytes(file));
            }
        }
    }
}
