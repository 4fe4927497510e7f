package dev.autoinject.processor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/**
 * The dependencies that the sources alone make certain: a plain point, in an unconditional bean, of a type declared in
 * this compilation, which one unconditional service and nothing else could supply.
 */
final class SourceGraph {
    private static final String CONDITIONAL = "org.springframework.context.annotation.Conditional";
    private static final String BEAN = "org.springframework.context.annotation.Bean";
    private static final Set<String> TYPE_TOKENS = Set.of("java.lang.Class", "org.springframework.core.ResolvableType");

    private final Mirrors mirrors;
    private final Set<TypeElement> compiled;
    private final Map<TypeElement, List<Element>> suppliers = new HashMap<>();
    private final Map<TypeElement, Bean> beans = new LinkedHashMap<>();

    /** Kept apart, since an open service exists only in the forms that something asks for. */
    private final Map<TypeElement, Bean> opens = new HashMap<>();

    private final Map<Bean, List<Edge>> edgesByBean = new HashMap<>();

    /** A service, or a plain singleton component. {@code per} is the value type of a per-value singleton. */
    record Bean(
            TypeElement type, String lifetime, @Nullable TypeElement per, List<TypeElement> listed, boolean service) {
        boolean exposes(TypeElement wanted) {
            return listed.isEmpty() ? type.equals(wanted) : listed.contains(wanted);
        }

        /** Returns whether its consumers get it with this lifetime. They get a per-value singleton as a scoped service. */
        boolean is(String other) {
            return other.equals(per == null ? lifetime : "SCOPED");
        }

        /** Returns whether it outlives the scope that it is created in. */
        boolean isLasting() {
            return lifetime.equals("SINGLETON");
        }
    }

    record Edge(Bean from, VariableElement point, TypeElement wanted, Bean to) {
        boolean isExposed() {
            return to.exposes(wanted);
        }

        boolean isByConstructor() {
            return Mirrors.parentOf(point).getKind() == ElementKind.CONSTRUCTOR;
        }
    }

    SourceGraph(Set<TypeElement> compiled, Mirrors mirrors) {
        this.mirrors = mirrors;
        this.compiled = compiled;
        // An incremental build compiles only some classes, but their packages show the others too.
        List<TypeElement> visible = compiled.stream()
                .map(mirrors.elements()::getPackageOf)
                .distinct()
                .flatMap(each -> ElementFilter.typesIn(each.getEnclosedElements()).stream())
                .flatMap(Mirrors::withNested)
                .toList();
        visible.forEach(this::addSuppliers);
        // A module can bind any class as any of its types.
        boolean modules = visible.stream()
                        .anyMatch(type -> Mirrors.supertypes(type).stream().anyMatch(SourceGraph::isModule))
                || suppliers.keySet().stream().anyMatch(SourceGraph::isModule);
        if (!modules) {
            compiled.forEach(this::addBean);
        }
    }

    private static boolean isModule(TypeElement type) {
        return type.getQualifiedName().contentEquals("dev.autoinject.ServiceModule");
    }

    private void addSuppliers(TypeElement type) {
        if (type.getKind().isClass() && !Mirrors.is(type, Modifier.ABSTRACT) && !Marker.has(type, Marker.DECORATES)) {
            addSupplier(type, type);
            Marker.find(type, Marker.SERVICE)
                    .flatMap(service -> service.type("factory"))
                    .map(Mirrors::elementOf)
                    .ifPresent(factory -> addSupplier(factory, factory));
        }
        for (ExecutableElement method : ElementFilter.methodsIn(type.getEnclosedElements())) {
            if (Marker.has(method, BEAN)) {
                Mirrors.classOf(method.getReturnType()).ifPresent(returned -> addSupplier(returned, method));
            }
        }
    }

    private void addSupplier(TypeElement supplied, Element supplier) {
        Mirrors.supertypes(supplied)
                .forEach(each -> suppliers
                        .computeIfAbsent(each, key -> new ArrayList<>())
                        .add(supplier));
    }

    private void addBean(TypeElement type) {
        if (!type.getKind().isClass()
                || !Mirrors.isResolved(type)
                || Marker.has(type, CONDITIONAL, Marker.DECORATES, "org.springframework.context.annotation.Scope")) {
            return;
        }
        Optional<Marker> service = Marker.find(type, Marker.SERVICE);
        if (service.isEmpty() && Marker.has(type, Marker.COMPONENT)) {
            beans.put(type, new Bean(type, "SINGLETON", null, List.of(), false));
        }
        service.filter(Marker::isCertain).ifPresent(each -> addService(type, each));
    }

    private void addService(TypeElement type, Marker service) {
        String lifetime = service.text("lifetime", "SCOPED");
        TypeElement per = service.type("per")
                .map(Mirrors::elementOf)
                .flatMap(ValueTypes::of)
                .orElse(null);
        // A wrong per is an error of its own, and leaves open how the service was meant to be held.
        if (service.per().isEmpty() || (per != null && lifetime.equals("SINGLETON"))) {
            List<TypeElement> listed =
                    service.types("types").stream().map(Mirrors::elementOf).toList();
            (mayBeOpen(type) ? opens : beans).put(type, new Bean(type, lifetime, per, listed, true));
        }
    }

    private boolean mayBeOpen(TypeElement type) {
        if (type.getTypeParameters().isEmpty()) {
            return false;
        }
        SourceClass source = SourceClass.read(type, mirrors);
        return Mirrors.usesLombok(type)
                || Stream.concat(Stream.ofNullable(source.constructor()), source.members().stream())
                        .flatMap(member -> SourceClass.variablesOf(member).stream())
                        .flatMap(point -> Mirrors.classOf(point.asType()).stream())
                        .anyMatch(wanted ->
                                TYPE_TOKENS.contains(wanted.getQualifiedName().toString()));
    }

    Collection<Bean> beans() {
        return beans.values();
    }

    /** Returns whether any class of the sources may inject a class, also through a provider or a collection. */
    boolean isInjectedAsItself(TypeElement type) {
        return compiled.stream()
                .flatMap(each -> each.getEnclosedElements().stream())
                .filter(member -> member.getKind() == ElementKind.CONSTRUCTOR
                        || ((member.getKind() == ElementKind.FIELD || member.getKind() == ElementKind.METHOD)
                                && Marker.has(member, Marker.INJECT, Marker.AUTOWIRED, Marker.JAKARTA_INJECT, BEAN)))
                .flatMap(member -> SourceClass.variablesOf(member).stream())
                .flatMap(point -> Mirrors.parts(point.asType()))
                .anyMatch(part -> Mirrors.classOf(part).filter(type::equals).isPresent());
    }

    List<Edge> edgesOf(Bean bean) {
        return edgesByBean.computeIfAbsent(bean, this::readEdges);
    }

    private List<Edge> readEdges(Bean bean) {
        List<Edge> edges = new ArrayList<>();
        plainPointsOf(bean)
                .forEach(point -> Mirrors.classOf(point.asType())
                        .filter(wanted -> wanted.getTypeParameters().isEmpty()
                                && ValueTypes.of(wanted).isEmpty())
                        .ifPresent(wanted -> onlySupplierOf(wanted, beans)
                                .ifPresent(to -> edges.add(new Edge(bean, point, wanted, to)))));
        return edges;
    }

    /** Returns the plain points that the library resolves among the services, which leaves out Spring's and scope values. */
    List<VariableElement> ownPointsOf(Bean bean) {
        return plainPointsOf(bean)
                .filter(point -> ValueTypes.heldBy(point.asType()).isEmpty())
                .filter(point -> SourceClass.injectOn(point).isPresent()
                        || (bean.service() && Mirrors.parentOf(point).getKind() == ElementKind.CONSTRUCTOR))
                .toList();
    }

    /** Returns whether the container calls its constructor: it has no {@code @Bean} method, and is no mere base class. */
    boolean isConstructedAsDeclared(Bean bean) {
        return !Mirrors.is(bean.type(), Modifier.ABSTRACT)
                && suppliersOf(bean.type()).stream().noneMatch(ExecutableElement.class::isInstance);
    }

    /** Returns the plain points of its static {@code @Inject} members. */
    Stream<VariableElement> staticPointsOf(Bean bean) {
        return Mirrors.hierarchy(bean.type()).stream()
                .<Element>flatMap(each -> each.getEnclosedElements().stream())
                .filter(member ->
                        Mirrors.is(member, Modifier.STATIC) && Marker.has(member, Marker.INJECT) && isPlain(member))
                .<VariableElement>flatMap(member -> SourceClass.variablesOf(member).stream())
                .filter(SourceGraph::isPlain);
    }

    Stream<VariableElement> plainPointsOf(Bean bean) {
        SourceClass source = SourceClass.read(bean.type(), mirrors);
        return Stream.concat(
                        Stream.ofNullable(Mirrors.usesLombok(bean.type()) ? null : source.constructor()),
                        source.members().stream())
                .filter(member -> !SourceClass.keepsExisting(member) && isPlain(member))
                .<VariableElement>flatMap(member -> SourceClass.variablesOf(member).stream())
                .filter(SourceGraph::isPlain);
    }

    /** Any further annotation or attribute, such as a qualifier, {@code @Lazy} or a name, may change what is injected. */
    private static boolean isPlain(Element element) {
        return element.getAnnotationMirrors().stream().allMatch(mirror -> {
            String name = Marker.nameOf(mirror);
            return name.startsWith("java.")
                    || (Set.of(Marker.INJECT, Marker.AUTOWIRED, Marker.JAKARTA_INJECT)
                                    .contains(name)
                            && mirror.getElementValues().keySet().stream()
                                    .map(Mirrors::simple)
                                    .allMatch(Set.of("order", "required")::contains));
        });
    }

    /** Returns the classes and {@code @Bean} methods that could supply a type. */
    List<Element> suppliersOf(TypeElement wanted) {
        return suppliers.getOrDefault(wanted, List.of());
    }

    Optional<TypeElement> onlyOpenSupplierOf(TypeElement wanted) {
        return onlySupplierOf(wanted, opens)
                .filter(open -> open.exposes(wanted))
                .map(Bean::type);
    }

    private Optional<Bean> onlySupplierOf(TypeElement wanted, Map<TypeElement, Bean> among) {
        List<Element> all = suppliersOf(wanted);
        boolean certain =
                compiled.contains(wanted) && all.size() == 1 && !Marker.has(wanted, "dev.autoinject.ImplementedBy");
        return certain && all.get(0) instanceof TypeElement only
                ? Optional.ofNullable(among.get(only)).filter(Bean::service)
                : Optional.empty();
    }
}
