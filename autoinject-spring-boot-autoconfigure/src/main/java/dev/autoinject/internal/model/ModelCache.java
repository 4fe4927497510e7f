package dev.autoinject.internal.model;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;

/** One context's models. They are not static, so that a restarted application's classes can be collected. */
public final class ModelCache {
    private final Map<Class<?>, ClassModel> classes = new ConcurrentHashMap<>();
    private final Map<Call, InjectedMember> calls = new ConcurrentHashMap<>();
    private final Map<Class<?>, ProxyModel> proxies = new ConcurrentHashMap<>();

    private final Map<VariantKey, ClassModel> closedModels = new ConcurrentHashMap<>();
    private final Map<VariantKey, InjectedMember> variedConstructors = new ConcurrentHashMap<>();

    private record VariantKey(Class<?> type, String name) {}

    private record Call(Executable executable, Class<?> owner, Site.Origin origin) {}

    /** Returns the model of a class, or of the class that a generated subclass stands for. */
    public ClassModel of(Class<?> type) {
        ClassModel model = classes.get(type);
        return model != null
                ? model
                : classes.computeIfAbsent(type, key -> MemberReader.read(ClassUtils.getUserClass(key)));
    }

    /** Returns the model of a service, whose points see the type arguments if it is a closed form. */
    public ClassModel of(ServiceDefinition service) {
        ClassModel model = of(service.type());
        return service.isClosedForm()
                ? closedModels.computeIfAbsent(
                        new VariantKey(service.type(), service.name()),
                        key -> pointsOf(service).close(model))
                : model;
    }

    /** Returns the constructor that the library would call for a service, if it has a usable one. */
    public @Nullable InjectedMember constructorOf(ServiceDefinition service) {
        InjectedMember written = constructorOf(service.type());
        List<Integer> supplied = service.variant().supplied();
        if (written == null || (!service.isClosedForm() && supplied.isEmpty())) {
            return written;
        }
        return variedConstructors.computeIfAbsent(
                new VariantKey(service.type(), service.name()),
                key -> supplied.isEmpty() ? pointsOf(service).close(written) : written.assistedAt(supplied));
    }

    /** Returns the parameters of a service's constructor that its caller supplies, in order. */
    public List<InjectionPoint> assistedOf(ServiceDefinition service) {
        InjectedMember constructor = constructorOf(service);
        return constructor == null
                ? List.of()
                : constructor.points().stream()
                        .filter(InjectionPoint::isAssisted)
                        .toList();
    }

    /** Returns whether a service's class is generic and asks for its type arguments. */
    public boolean isOpen(ServiceDefinition service) {
        InjectedMember constructor =
                service.type().getTypeParameters().length == 0 ? null : constructorOf(service.type());
        if (constructor == null) {
            return false;
        }
        ClassModel model = of(service.type());
        Stream<InjectionPoint> ours = Stream.concat(Stream.of(constructor), model.members().stream())
                .flatMap(member -> member.points().stream());
        return Stream.concat(ours, model.springPoints().stream()).anyMatch(pointsOf(service)::asksForArguments);
    }

    /** Returns whether a point of an open service differs between its closed forms. */
    public boolean dependsOnArguments(ServiceDefinition open, InjectionPoint point) {
        return pointsOf(open).dependsOnArguments(point);
    }

    private static GenericPoints pointsOf(ServiceDefinition service) {
        return new GenericPoints(service.type(), service.variant().typeArguments());
    }

    /** Returns the parameters of a method or constructor, as a member of a class that may inherit it. */
    public InjectedMember of(Executable executable, Class<?> owner, Site.Origin origin) {
        return calls.computeIfAbsent(
                new Call(executable, owner, origin), key -> InjectedMember.of(executable, owner, origin));
    }

    /** Returns the point of a parameter that has its own {@code @Inject}. */
    public InjectionPoint of(MethodParameter parameter) {
        return of(parameter.getExecutable(), parameter.getContainingClass(), Site.Origin.DECLARED)
                .points()
                .get(parameter.getParameterIndex());
    }

    public @Nullable InjectedMember constructorOf(Class<?> type) {
        Constructor<?> chosen = of(type).constructor().chosen();
        return chosen == null ? null : of(chosen, chosen.getDeclaringClass(), Site.Origin.DECLARED);
    }

    public ProxyModel proxyOf(Class<?> type) {
        return proxies.computeIfAbsent(type, ProxyModel::read);
    }
}
