package dev.autoinject.internal.registration;

import dev.autoinject.ServiceModule;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Catalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.AnnotatedGenericBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;

/** Runs the {@link ServiceModule} beans, and gives their bindings bean definitions. */
final class Modules {
    private final Container container;
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final Set<String> done = new HashSet<>();
    private final Map<String, BoundService> bound = new HashMap<>();
    private final IdentityHashMap<Object, String> namesByTarget = new IdentityHashMap<>();
    private final Map<Key, Binding<?>> explicit = new HashMap<>();

    private record Key(Class<?> type, @Nullable String name) {}

    Modules(Container container) {
        this.container = container;
        this.beanFactory = container.resolution().beanFactory();
        this.catalog = container.resolution().catalog();
    }

    /** Returns the bound services by bean name. */
    Map<String, BoundService> bound() {
        return bound;
    }

    void runNew() {
        for (String name : beanFactory.getBeanNamesForType(ServiceModule.class, true, false)) {
            if (done.add(name)) {
                run(name);
            }
        }
    }

    private void run(String name) {
        Environment environment =
                beanFactory.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class);
        ServiceModule module = ModuleLoader.load(beanFactory, environment, name);
        if (!beanFactory.containsSingleton(name)) {
            beanFactory.registerSingleton(name, module);
        }
        BindingCollector collector = new BindingCollector("ServiceModule \"" + name + "\"");
        try {
            module.configure(collector);
        } finally {
            collector.close();
        }
        List<Binding<?>> bindings = new ArrayList<>(collector.bindings);
        collector.scans.forEach(scan ->
                bindings.addAll(scan.toBindings(environment, beanFactory.getBeanClassLoader(), catalog::report)));
        Map<String, String> namesByClass = Definitions.namesByClass(beanFactory);
        for (Binding<?> binding : bindings) {
            Finding problem = problemOf(binding, namesByClass);
            if (problem != null) {
                catalog.report(problem);
            } else {
                add(binding, namesByClass);
            }
        }
    }

    private @Nullable Finding problemOf(Binding<?> binding, Map<String, String> namesByClass) {
        Finding own = binding.check();
        if (own != null) {
            return own;
        }
        Binding<?> earlier =
                binding.byConvention ? null : explicit.putIfAbsent(new Key(binding.type, binding.name), binding);
        if (earlier != null) {
            return Finding.invalid(
                    binding.location(),
                    Names.simple(binding.type) + " is already bound by " + earlier.module + ".",
                    "remove one of the bindings, or give each its own name(...).");
        }
        if (binding.name != null
                && beanFactory.isBeanNameInUse(binding.name)
                && !beanFactory.canonicalName(binding.name).equals(existingName(binding, namesByClass))) {
            return Finding.invalid(
                    binding.location(),
                    "Another bean is already named \"" + binding.name + "\".",
                    "choose another name.");
        }
        return null;
    }

    private @Nullable String existingName(Binding<?> binding, Map<String, String> namesByClass) {
        if (binding.implementation != null) {
            return namesByTarget.getOrDefault(
                    binding.implementation, namesByClass.get(binding.implementation.getName()));
        }
        return binding.value == null ? null : namesByTarget.get(binding.value);
    }

    private void add(Binding<?> binding, Map<String, String> namesByClass) {
        String name = existingName(binding, namesByClass);
        if (name == null) {
            name = binding.name != null
                    ? binding.name
                    : Definitions.freeName(
                            Objects.requireNonNullElse(binding.implementation, binding.type), beanFactory);
            beanFactory.registerBeanDefinition(name, definitionOf(binding));
        } else if (binding.name != null) {
            beanFactory.registerAlias(name, binding.name);
        }
        Object target = binding.value != null ? binding.value : binding.implementation;
        if (target != null) {
            namesByTarget.put(target, name);
        }
        bound.computeIfAbsent(name, key -> new BoundService(new ArrayList<>()))
                .bindings()
                .add(binding);
    }

    private <T> BeanDefinition definitionOf(Binding<T> binding) {
        Object value = binding.value;
        if (value != null) {
            RootBeanDefinition definition =
                    Definitions.supplied(ValueFactoryBean.class, () -> new ValueFactoryBean(value));
            definition.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, value.getClass());
            definition.setTargetType(ResolvableType.forClassWithGenerics(FactoryBean.class, value.getClass()));
            return definition;
        }
        if (binding.implementation != null) {
            AnnotatedGenericBeanDefinition definition = new AnnotatedGenericBeanDefinition(binding.implementation);
            AnnotationConfigUtils.processCommonDefinitionAnnotations(definition);
            return definition;
        }
        return Definitions.supplied(binding.type, () -> {
            T made = Objects.requireNonNull(binding.factory).apply(container.injector());
            if (made == null) {
                throw Finding.invalid(
                                binding.location(),
                                "The factory returned null.",
                                "return an object, or do not bind the type.")
                        .toException(List.of());
            }
            return made;
        });
    }
}
