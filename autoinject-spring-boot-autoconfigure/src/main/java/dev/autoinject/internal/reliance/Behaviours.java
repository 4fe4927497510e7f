package dev.autoinject.internal.reliance;

import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.core.NativeDetector;
import org.springframework.core.metrics.StartupStep;

/** The probes of the bean factory's behaviour. Each tries a scratch factory, so the application's is not disturbed. */
final class Behaviours {
    private static final String BEAN = "probe";

    private Behaviours() {}

    static boolean reportsEachCreation() {
        List<String> events = new ArrayList<>();
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        scratch.setApplicationStartup(name -> new RecordedStep(name, events));
        scratch.registerBeanDefinition(BEAN, new RootBeanDefinition(Boolean.class, () -> events.add("created")));
        scratch.getBean(BEAN);
        return events.equals(List.of("beanName=" + BEAN, "created", "ended"));
    }

    static boolean holdsLockWhileCreating(Members members) {
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        ReentrantLock lock = members.read(scratch, "singletonLock", ReentrantLock.class);
        scratch.registerBeanDefinition(BEAN, new RootBeanDefinition(Boolean.class, lock::isHeldByCurrentThread));
        return scratch.getBean(BEAN, Boolean.class);
    }

    /** A native image hides a lambda's fields, so there only a call of {@code getBean} for such a service fails. */
    static boolean passesArgumentsToScopes(Members members) {
        return NativeDetector.inNativeImage()
                || withScope(factory -> Arrays.toString(members.capturedBy(factory, Object[].class)))
                        .getBean(BEAN, "argument")
                        .equals("[argument]");
    }

    static boolean looksUpTypesThroughResolveNamedBean() {
        return withScope(factory -> StackWalker.getInstance()
                        .walk(stack -> stack.map(StackWalker.StackFrame::getMethodName)
                                .takeWhile(method -> !method.equals("looksUpTypesThroughResolveNamedBean"))
                                .collect(Collectors.joining(" "))))
                .getBean(String.class)
                .contains("resolveNamedBean");
    }

    static boolean keysResolvableDependenciesByClass(Members members) {
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        scratch.registerResolvableDependency(String.class, BEAN);
        return members.read(scratch, "resolvableDependencies", Map.class).equals(Map.of(String.class, BEAN));
    }

    static boolean replacesFieldsOnChange(Members members) {
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        Function<String, Supplier<@Nullable Object>> field = name -> {
            VarHandle handle = members.handle(DefaultListableBeanFactory.class, name);
            return () -> handle.get(scratch);
        };
        Supplier<@Nullable Object> definitions = field.apply("beanDefinitionNames");
        Supplier<@Nullable Object> manual = field.apply("manualSingletonNames");
        Map<?, ?> singletons = (Map<?, ?>) field.apply("singletonObjects").get();
        scratch.registerBeanDefinition(BEAN, new RootBeanDefinition(Object.class, Object::new));
        scratch.getBean(BEAN);
        return singletons != null
                && singletons.size() == 1
                && replaces(
                        field.apply("beanPostProcessorCache"),
                        () -> scratch.addBeanPostProcessor(new BeanPostProcessor() {}))
                && replaces(manual, () -> scratch.registerSingleton("manual", ""))
                && replaces(manual, () -> scratch.destroySingleton("manual"))
                && replaces(definitions, () -> scratch.registerBeanDefinition("next", new RootBeanDefinition()))
                && replaces(definitions, () -> scratch.removeBeanDefinition(BEAN))
                && singletons.isEmpty();
    }

    @SuppressWarnings("ReferenceEquality")
    private static boolean replaces(Supplier<@Nullable Object> field, Runnable change) {
        Object before = field.get();
        change.run();
        return field.get() != before;
    }

    /** Returns a factory with one bean, a string that its scope makes. */
    private static BeanFactory withScope(Function<ObjectFactory<?>, String> answer) {
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        scratch.registerScope(BEAN, new SimpleThreadScope() {
            @Override
            public Object get(String name, ObjectFactory<?> factory) {
                return answer.apply(factory);
            }
        });
        RootBeanDefinition definition = new RootBeanDefinition(String.class);
        definition.setScope(BEAN);
        scratch.registerBeanDefinition(BEAN, definition);
        return scratch;
    }

    /** Notes the bean's name and the end of the step {@code spring.beans.instantiate}. */
    private record RecordedStep(String name, List<String> events) implements StartupStep {
        private void note(String event) {
            if (name.equals("spring.beans.instantiate")) {
                events.add(event);
            }
        }

        @Override
        public StartupStep tag(String key, String value) {
            if (key.equals("beanName")) {
                note(key + "=" + value);
            }
            return this;
        }

        @Override
        public StartupStep tag(String key, Supplier<String> value) {
            return this;
        }

        @Override
        public void end() {
            note("ended");
        }

        @Override
        public String getName() {
            return name;
        }

        @Override
        public long getId() {
            return 0;
        }

        @Override
        public @Nullable Long getParentId() {
            return null;
        }

        @Override
        public Tags getTags() {
            return Collections::emptyIterator;
        }
    }
}
