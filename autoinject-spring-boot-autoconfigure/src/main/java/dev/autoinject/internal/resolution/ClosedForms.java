package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.model.Types;
import dev.autoinject.internal.problem.Finding;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.annotation.MergedAnnotations;

/** One context's open services, and the closed forms that have been asked for. Each form gets a bean definition. */
public final class ClosedForms {
    /** The most closed forms that one context holds. */
    public static final int LIMIT = 5_000;

    /** How often a service may need a larger form of itself, directly or not, before that counts as endless. */
    private static final int MAX_GROWTH = 4;

    private final ConfigurableListableBeanFactory beanFactory;
    private final Map<ServiceDefinition, RootBeanDefinition> patterns = new LinkedHashMap<>();
    private final Map<String, Form> forms = new ConcurrentHashMap<>();
    private final Set<String> registered = ConcurrentHashMap.newKeySet();

    private record Form(
            ServiceDefinition service, long size, @Nullable Form askedBy) {
        Stream<Form> lineage() {
            return Stream.iterate(this, Objects::nonNull, Form::askedBy);
        }
    }

    /** A closed form, or why it is refused. */
    record Result(ServiceDefinition form, @Nullable Finding refusal) {}

    ClosedForms(ConfigurableListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    /** Adds an open service, with the definition that each of its forms gets a copy of. Only registration calls it. */
    public void addOpen(ServiceDefinition open, RootBeanDefinition pattern) {
        patterns.put(open, pattern);
    }

    public Set<ServiceDefinition> opens() {
        return Collections.unmodifiableSet(patterns.keySet());
    }

    RootBeanDefinition patternOf(ServiceDefinition open) {
        return Objects.requireNonNull(patterns.get(open));
    }

    @Nullable
    ServiceDefinition find(String name) {
        Form form = forms.get(name);
        return form == null ? null : form.service();
    }

    List<ServiceDefinition> all() {
        return registered.stream()
                .sorted()
                .map(this::find)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Returns a form, which it registers if need be. It is {@code rivalled} if a bean is declared for the same type. */
    Result close(
            ServiceDefinition open,
            List<Type> arguments,
            Site site,
            @Nullable String consumer,
            Predicate<ServiceDefinition> rivalled) {
        ServiceDefinition service = open.closedWith(arguments);
        if (registered.contains(service.name())) {
            return new Result(Objects.requireNonNull(find(service.name())), null);
        }
        Form form = new Form(
                service,
                arguments.stream()
                        .flatMap(Types::within)
                        .mapToLong(ClosedForms::sizeOf)
                        .sum(),
                consumer == null ? null : forms.get(consumer));
        if (form.lineage()
                        .filter(each -> each.service().type() == open.type() && each.size() < form.size())
                        .count()
                >= MAX_GROWTH) {
            return new Result(service, endless(open, site));
        }
        return register(form, definitionOf(open, service, rivalled))
                ? new Result(Objects.requireNonNull(find(service.name())), null)
                : new Result(service, tooMany(open, site));
    }

    /** An array of a class is a class too, so nothing else counts its dimensions. */
    private static long sizeOf(Type type) {
        return type instanceof Class<?> plain && plain.isArray() ? 1 + sizeOf(plain.componentType()) : 1;
    }

    /** Registering a new name creates no bean, so this lock is never held while waiting for Spring's. */
    private synchronized boolean register(Form form, RootBeanDefinition definition) {
        String name = form.service().name();
        if (!registered.contains(name) && registered.size() < LIMIT) {
            // Whoever sees the definition must know it as a service.
            forms.put(name, form);
            ((BeanDefinitionRegistry) beanFactory).registerBeanDefinition(name, definition);
            registered.add(name);
        }
        return registered.contains(name);
    }

    private RootBeanDefinition definitionOf(
            ServiceDefinition open, ServiceDefinition form, Predicate<ServiceDefinition> rivalled) {
        RootBeanDefinition definition = patternOf(open).cloneBeanDefinition();
        definition.setTargetType(form.genericType());
        // So that Spring's own points also prefer a bean that is declared for the closed type.
        definition.setPrimary(definition.isPrimary() && !rivalled.test(form));
        definition.setFallback(true);
        if (!definition.hasQualifier(Qualifier.class.getName())
                && !MergedAnnotations.from(open.type()).isPresent(Qualifier.class)) {
            definition.addQualifier(new AutowireCandidateQualifier(Qualifier.class, open.name()));
        }
        return definition;
    }

    private static Finding endless(ServiceDefinition open, Site site) {
        return Finding.invalid(
                site.location(),
                "The type nests without end: each closed form of " + open.label()
                        + " needs one with a larger type argument.",
                "ask for a type that does not wrap the variable again, or declare a service for the type at which it should stop.");
    }

    private static Finding tooMany(ServiceDefinition open, Site site) {
        return Finding.invalid(
                site.location(),
                "Another closed form of " + open.label() + " would exceed the limit of " + LIMIT
                        + " closed forms in one context.",
                "do not build type arguments from data; pass the Class to a method, or as an @Assisted argument, instead.");
    }
}
