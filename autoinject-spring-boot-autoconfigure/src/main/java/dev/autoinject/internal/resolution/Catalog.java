package dev.autoinject.internal.resolution;

import dev.autoinject.ImplementedBy;
import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.Exposure;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The services and decorators of one context, on top of its parent's. */
public final class Catalog {
    private final @Nullable Catalog parent;
    private final ConfigurableListableBeanFactory beanFactory;
    private final Map<String, ServiceDefinition> services = new LinkedHashMap<>();
    private final Map<String, ServiceDefinition> unregistered = new ConcurrentHashMap<>();
    private final List<Decorator> decorators = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();
    private final Set<String> ready = new HashSet<>();
    private final Map<String, BeanDefinition> definitions = new HashMap<>();
    private final Set<String> replaced = ConcurrentHashMap.newKeySet();
    private final ChangeDetector changes;
    private final Map<Class<?>, ServiceDefinition> products = new HashMap<>();
    private final Map<String, Class<?>> factories = new HashMap<>();
    private final ClosedForms forms;

    /** Creates an empty catalog, which registration fills before any bean is created. */
    public Catalog(@Nullable Catalog parent, DefaultListableBeanFactory beanFactory) {
        this.parent = parent;
        this.beanFactory = beanFactory;
        this.changes = new ChangeDetector(beanFactory, parent == null ? null : parent.changes);
        this.forms = new ClosedForms(beanFactory);
    }

    /** Adds a service that has a bean definition. */
    public void add(ServiceDefinition service) {
        services.put(service.name(), service);
        definitions.put(service.name(), beanFactory.getBeanDefinition(service.name()));
    }

    public ChangeDetector changes() {
        return changes;
    }

    /** Stops taking a name for a service's once it stands for another bean. */
    @SuppressWarnings("ReferenceEquality")
    void dropReplaced() {
        definitions.forEach((name, own) -> {
            BeanDefinition now = beanFactory.containsBeanDefinition(name) ? beanFactory.getBeanDefinition(name) : null;
            if (now == own || (now == null ? !beanFactory.containsLocalBean(name) : now.equals(own))) {
                replaced.remove(name);
            } else {
                replaced.add(name);
            }
        });
    }

    /** Notes a bean that existed before registration ended, such as a mock, so that its definition will never run. */
    public void addReady(String name) {
        ready.add(name);
    }

    /** Returns whether a bean existed before registration ended. */
    public boolean isReady(String name) {
        return ready.contains(name);
    }

    public void add(Decorator decorator) {
        decorators.add(decorator);
        decorators.sort(Comparator.comparingInt(Decorator::order)
                .thenComparing(each -> each.layer().name()));
    }

    /** Notes a problem met during registration, for the report. */
    public void report(Finding finding) {
        findings.add(finding);
    }

    /** Returns the problems met during registration. */
    public List<Finding> findings() {
        return Collections.unmodifiableList(findings);
    }

    /** Returns this context's own services, with the closed forms that exist so far. */
    public Collection<ServiceDefinition> services() {
        return forms.opens().isEmpty()
                ? Collections.unmodifiableCollection(services.values())
                : Stream.concat(services.values().stream(), forms.all().stream())
                        .toList();
    }

    /** Returns this context's own service of a name. */
    public @Nullable ServiceDefinition local(String name) {
        ServiceDefinition service = replaced.contains(name) ? null : services.get(name);
        return service != null ? service : forms.find(name);
    }

    /** Returns the service that a bean name stands for, here or in an ancestor. */
    public @Nullable ServiceDefinition find(String name) {
        ServiceDefinition service = local(name);
        return service != null || parent == null || beanFactory.containsLocalBean(name) ? service : parent.find(name);
    }

    /** Returns this context's open services and their closed forms. */
    public ClosedForms forms() {
        return forms;
    }

    /** Returns the model of a bean's class, with the type arguments if the bean is a closed form. */
    public ClassModel modelOf(Class<?> type, @Nullable String beanName, ModelCache models) {
        ServiceDefinition form = beanName == null ? null : forms.find(beanName);
        return form != null && form.type() == type ? models.of(form) : models.of(type);
    }

    boolean hasOpens() {
        return !forms.opens().isEmpty() || (parent != null && parent.hasOpens());
    }

    boolean isClosedForm(String name) {
        return forms.find(name) != null || (parent != null && parent.isClosedForm(name));
    }

    /** Returns the open services, here and in the ancestors, whose classes are of a type. */
    public List<ServiceDefinition> opensOf(Class<?> type) {
        if (!hasOpens()) {
            return List.of();
        }
        Stream<ServiceDefinition> inherited = parent == null
                ? Stream.empty()
                : parent.opensOf(type).stream().filter(open -> !beanFactory.containsLocalBean(open.name()));
        return Stream.concat(forms.opens().stream().filter(open -> type.isAssignableFrom(open.type())), inherited)
                .toList();
    }

    /** Returns the forms of the context that declares an open service. */
    ClosedForms formsOf(ServiceDefinition open) {
        return parent == null || forms.opens().contains(open) ? forms : parent.formsOf(open);
    }

    /** Notes the bean that implements a service's factory. */
    public void addFactory(String beanName, Class<?> factory, ServiceDefinition product) {
        factories.put(beanName, factory);
        products.put(factory, product);
    }

    /** Returns the interface that one of this context's beans implements for a service, if it is such a bean. */
    public @Nullable Class<?> factoryNamed(String beanName) {
        return factories.get(beanName);
    }

    /** Returns the service that a type is the factory of, here or in an ancestor. */
    public @Nullable ServiceDefinition productOf(Class<?> factory) {
        ServiceDefinition product = products.get(factory);
        return product != null || parent == null ? product : parent.productOf(factory);
    }

    /** Returns the decorators, innermost first. */
    public List<Decorator> decorators() {
        return Collections.unmodifiableList(decorators);
    }

    /** Returns the decorators that wrap a service, innermost first. */
    public List<Decorator> decoratorsOf(ServiceDefinition service) {
        boolean decoratable =
                !decorators.isEmpty() && (service.kind().isBean() || service.kind() == ServiceDefinition.Kind.DEFAULT);
        return decoratable
                ? decorators.stream()
                        .filter(decorator -> decorator.wraps(service))
                        .toList()
                : List.of();
    }

    /** Returns the one definition of a class that is created without being a bean. */
    public ServiceDefinition unregistered(Class<?> type, ServiceDefinition.Kind kind) {
        return intern(ServiceDefinition.unregistered(type, kind));
    }

    /** Returns the one definition of a class whose creator gives the constructor parameters at these positions. */
    public ServiceDefinition supplied(Class<?> type, List<Integer> positions) {
        return intern(ServiceDefinition.unregistered(type, ServiceDefinition.Kind.UNOWNED)
                .supplying(positions));
    }

    /** Returns the definition of a default implementation, which all the types that name it alike share. */
    ServiceDefinition defaultOf(ImplementedBy annotation) {
        Class<?> type = annotation.value();
        List<Class<?>> types = Hierarchy.supertypes(type).stream()
                .filter(each -> annotation.equals(each.getAnnotation(ImplementedBy.class)))
                .toList();
        String name =
                type.getName() + "#default-" + annotation.lifetime().name().toLowerCase(Locale.ROOT);
        return intern(new ServiceDefinition(
                name,
                type,
                annotation.lifetime(),
                new Exposure(types, true, List.of()),
                ServiceDefinition.Kind.DEFAULT));
    }

    private ServiceDefinition intern(ServiceDefinition definition) {
        ServiceDefinition known = unregistered.putIfAbsent(definition.name(), definition);
        return known != null && known.type() == definition.type() ? known : definition;
    }

    /** Returns the interfaces that a proxy or view of a service implements when it cannot extend its class. */
    public static List<Class<?>> interfacesOf(ServiceDefinition service) {
        return Hierarchy.supertypes(service.type()).stream()
                .filter(type -> type.isInterface()
                        && !type.isSealed()
                        && (Modifier.isPublic(type.getModifiers())
                                || service.exposure().types().contains(type)))
                .toList();
    }
}
