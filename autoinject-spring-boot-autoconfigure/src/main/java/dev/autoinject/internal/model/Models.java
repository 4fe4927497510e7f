package dev.autoinject.internal.model;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;

/** One context's models. They are not static, so that a restarted application's classes can be collected. */
public final class Models {
    private final Map<Class<?>, ClassModel> classes = new ConcurrentHashMap<>();
    private final Map<Call, InjectedMember> calls = new ConcurrentHashMap<>();
    private final Map<Class<?>, ProxyModel> proxies = new ConcurrentHashMap<>();

    private record Call(Executable executable, Class<?> owner, Site.Origin origin) {}

    /** Returns the model of a class, or of the class that a generated subclass stands for. */
    public ClassModel of(Class<?> type) {
        ClassModel model = classes.get(type);
        return model != null
                ? model
                : classes.computeIfAbsent(type, key -> MemberReader.read(ClassUtils.getUserClass(key)));
    }

    /** Returns the model of a service. */
    public ClassModel of(ServiceDefinition service) {
        return of(service.type());
    }

    /** Returns the constructor that the library would call for a service, if it has a usable one. */
    public @Nullable InjectedMember constructorOf(ServiceDefinition service) {
        return constructorOf(service.type());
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

    /** Returns the constructor that the library would call, if the class has a usable one. */
    public @Nullable InjectedMember constructorOf(Class<?> type) {
        Constructor<?> chosen = of(type).constructor().chosen();
        return chosen == null ? null : of(chosen, chosen.getDeclaringClass(), Site.Origin.DECLARED);
    }

    /** Returns what a proxy of the class must know. */
    public ProxyModel proxyOf(Class<?> type) {
        return proxies.computeIfAbsent(type, ProxyModel::read);
    }
}
