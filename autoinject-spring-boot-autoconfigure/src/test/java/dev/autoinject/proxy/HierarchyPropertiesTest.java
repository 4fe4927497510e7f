package dev.autoinject.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.ServiceScope;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.lifetime.ServiceRuntime;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.support.Javac;
import dev.autoinject.support.Wiring;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.core.BridgeMethodResolver;

/** Public, since the generated classes report to it. */
public class HierarchyPropertiesTest {
    private static final int SEEDS = Integer.getInteger("hierarchies", 40);
    private static final List<Run> RUNS = new ArrayList<>();

    private int bridgesToASuperclass;
    private int defaultMethods;
    private int fluentCalls;

    private record Run(Object on, String method) {}

    public static void ran(Object on, String method) {
        RUNS.add(new Run(on, method));
    }

    @Test
    void noCallThroughAnyOfAProxysTypesRunsOnTheProxy(@TempDir Path directory) throws Exception {
        Path classes = Files.createDirectory(directory.resolve("classes"));
        List<GeneratedHierarchy> hierarchies =
                IntStream.range(0, SEEDS).mapToObj(GeneratedHierarchy::new).toList();
        for (GeneratedHierarchy hierarchy : hierarchies) {
            hierarchy.writeTo(directory.resolve("sources"));
        }
        Javac.compile(directory.resolve("sources"), classes);
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            List<Class<?>> services = new ArrayList<>();
            for (GeneratedHierarchy hierarchy : hierarchies) {
                services.add(loader.loadClass(hierarchy.serviceName()));
            }
            Wiring.of()
                    .with(runner -> runner.withClassLoader(loader).withInitializer(context -> {
                        AnnotatedBeanDefinitionReader reader =
                                new AnnotatedBeanDefinitionReader((BeanDefinitionRegistry) context);
                        services.forEach(service -> reader.registerBean(service, service.getName()));
                    }))
                    .runOnce(app -> check(app, services));
        } finally {
            RUNS.clear();
        }
        assertThat(List.of(bridgesToASuperclass, defaultMethods, fluentCalls))
                .as("cases of each kind")
                .allMatch(count -> count >= 10);
    }

    private void check(Wiring.App app, List<Class<?>> services) throws Exception {
        Container container = app.bean(Container.class);
        for (Class<?> service : services) {
            ServiceDefinition definition = container.resolution().catalog().local(service.getName());
            ServiceRuntime runtime = container.runtimes().of(definition);
            Object proxy = app.context().getBean(service.getName());
            assertThat(service.isInstance(proxy)).isNotEqualTo(Modifier.isFinal(service.getModifiers()));
            for (int user = 0; user < 2; user++) {
                try (ServiceScope scope = app.injector().openScope()) {
                    Object instance = runtime.instance();
                    checkEveryMethod(proxy, instance);
                    checkEveryMethod(runtime.view().of(method -> instance), instance);
                }
            }
        }
    }

    private void checkEveryMethod(Object standIn, Object instance) throws Exception {
        for (Class<?> type : Hierarchy.supertypes(instance.getClass())) {
            if (type != Object.class && type.isInstance(standIn)) {
                for (Method method : type.getDeclaredMethods()) {
                    checkCall(method, standIn, instance);
                }
            }
        }
    }

    /** The same call on the instance itself says what is right. */
    private void checkCall(Method method, Object standIn, Object instance) throws Exception {
        Object[] arguments = Arrays.copyOf(new Object[] {41L, "value"}, method.getParameterCount());
        method.setAccessible(true);
        RUNS.clear();
        Object expected = method.invoke(instance, arguments);
        Run direct = RUNS.remove(0);
        Object result = method.invoke(standIn, arguments);
        assertThat(RUNS).as("%s on %s", method, standIn.getClass()).containsExactly(direct);
        assertThat(result)
                .as("%s on %s", method, standIn.getClass())
                .isEqualTo(expected == instance ? standIn : expected);
        fluentCalls += expected == instance ? 1 : 0;
        defaultMethods += direct.method.startsWith("C") ? 0 : 1;
        Method bridged = BridgeMethodResolver.findBridgedMethod(method);
        bridgesToASuperclass += bridged.getDeclaringClass() != method.getDeclaringClass()
                        && !Arrays.equals(bridged.getParameterTypes(), method.getParameterTypes())
                ? 1
                : 0;
    }
}
