package dev.autoinject.internal.container;

import dev.autoinject.WiringException;
import dev.autoinject.internal.injection.FactoryInterfaces;
import dev.autoinject.internal.injection.Failures;
import dev.autoinject.internal.injection.ImplementedFactory;
import dev.autoinject.internal.lifetime.RuntimeRegistry;
import dev.autoinject.internal.lifetime.ServiceRuntime;
import dev.autoinject.internal.model.FactoryMethod;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.resolution.Products;
import dev.autoinject.internal.resolution.Resolution;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;

/** Implements a service's factory. All matching is done here, once, so that a call only passes its arguments on. */
final class ServiceFactory implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};
    private static final int MAX_SEEN = 8;

    private final Class<?> type;
    private final Resolution resolution;
    private final RuntimeRegistry runtimes;
    private final Map<Method, Call> calls = new HashMap<>();

    /** The calls made so far. A proxy passes the same object for a method each time, and hashing it would double the cost. */
    private volatile @Nullable Seen seen;

    private record Seen(Method method, Call call, @Nullable Seen earlier, int count) {}

    private interface Call {
        @Nullable
        Object run(Object factory, @Nullable Object[] arguments) throws Throwable;
    }

    private ServiceFactory(Class<?> type, Resolution resolution, RuntimeRegistry runtimes) {
        this.type = type;
        this.resolution = resolution;
        this.runtimes = runtimes;
        for (Method method : type.getMethods()) {
            Method kotlinBody = FactoryMethod.kotlinBodyOf(method);
            if (method.isDefault() || (kotlinBody != null && !Modifier.isStatic(method.getModifiers()))) {
                calls.put(method, bodyOf(method, method.isDefault() ? null : kotlinBody));
            }
        }
        Products.of(type, resolution.catalog(), resolution.models())
                .forEach(product -> calls.put(product.method().method(), creationOf(product)));
    }

    static <T> T implement(Class<T> type, Resolution resolution, RuntimeRegistry runtimes) {
        // An interface of the JDK has no loader that could see the marker.
        ClassLoader loader =
                Hierarchy.isPlatform(type) ? ImplementedFactory.class.getClassLoader() : type.getClassLoader();
        return type.cast(Proxy.newProxyInstance(
                loader, FactoryInterfaces.of(type), new ServiceFactory(type, resolution, runtimes)));
    }

    @Override
    public @Nullable Object invoke(Object factory, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        Call call = callOf(method);
        @Nullable Object[] given = arguments == null ? NO_ARGUMENTS : arguments;
        if (call != null) {
            return call.run(factory, given);
        }
        return switch (method.getName()) {
            case "equals" -> factory == given[0];
            case "hashCode" -> System.identityHashCode(factory);
            case "toString" -> "Factory " + type.getName();
            default -> throw new IllegalStateException("The factory has no implementation of " + method);
        };
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Call callOf(Method method) {
        Seen latest = seen;
        for (Seen each = latest; each != null; each = each.earlier()) {
            if (each.method() == method) {
                return each.call();
            }
        }
        Call call = calls.get(method);
        int count = latest == null ? 0 : latest.count();
        if (call != null && count < MAX_SEEN) {
            seen = new Seen(method, call, latest, count + 1);
        }
        return call;
    }

    private Call creationOf(Products.Product product) {
        ServiceDefinition service = product.service();
        FactoryMethod method = product.method();
        if (service.kind() == ServiceDefinition.Kind.REPLACED) {
            return (factory, arguments) -> resolution.beanFactory().getBean(service.name());
        }
        List<Finding> findings = Stream.concat(
                        Stream.ofNullable(FactoryMethod.checkLifetime(service)), method.findings().stream())
                .toList();
        if (!findings.isEmpty()) {
            // Start-up gets this far only if validation is told not to stop it.
            return (factory, arguments) -> {
                throw RequestInference.chain().failure(findings.get(0));
            };
        }
        if (service.kind() == ServiceDefinition.Kind.SPIED) {
            return (factory, arguments) -> resolution.beanFactory().getBean(service.name());
        }
        int[] sources = method.sources().stream().mapToInt(Integer::intValue).toArray();
        boolean inOrder = IntStream.range(0, sources.length).allMatch(i -> sources[i] == i);
        return new Creating(
                runtimes.of(service), method.method(), method.result().type().toClass(), inOrder ? null : sources);
    }

    @SuppressWarnings("ArrayRecordComponent") // It is never compared, and the JIT trusts a record's fields.
    private record Creating(ServiceRuntime service, Method method, Class<?> returned, int @Nullable [] sources)
            implements Call {
        @Override
        public Object run(Object factory, @Nullable Object[] given) throws Throwable {
            @Nullable Object[] arguments = given;
            if (sources != null) {
                arguments = new Object[sources.length];
                for (int i = 0; i < sources.length; i++) {
                    arguments[i] = given[sources[i]];
                }
            }
            Object product;
            try {
                product = service.createForCaller(arguments);
            } catch (BeansException failure) {
                throw toThrow(failure, method);
            }
            if (!returned.isInstance(product)) {
                throw RequestInference.chain()
                        .failure(Finding.invalid(
                                Names.of(method),
                                "The product is a " + product.getClass().getName() + ", which is no "
                                        + Names.simple(returned) + ".",
                                "return an interface of the service; advice and decorators can hide its class."));
            }
            return product;
        }
    }

    /** A method that declares an exception throws it as the constructor did, so that its caller can catch it. */
    private static Throwable toThrow(BeansException failure, Method method) {
        Throwable cause = failure;
        while (cause instanceof BeansException) {
            cause = cause.getCause();
        }
        for (Class<?> declared : method.getExceptionTypes()) {
            if (cause != null && declared.isInstance(cause)) {
                return cause;
            }
        }
        return Failures.unwrap(failure);
    }

    /** {@link InvocationHandler#invokeDefault} refuses an interface that is not public. */
    private static Call bodyOf(Method method, @Nullable Method kotlinBody) {
        Class<?> owner = method.getDeclaringClass();
        if (Hierarchy.isPlatform(owner)) {
            return (factory, arguments) -> InvocationHandler.invokeDefault(factory, method, arguments);
        }
        try {
            MethodHandles.Lookup lookup = MethodHandles.privateLookupIn(owner, MethodHandles.lookup());
            MethodHandle body = (kotlinBody != null
                            ? lookup.unreflect(kotlinBody)
                            : lookup.unreflectSpecial(method, owner))
                    .asFixedArity()
                    .asSpreader(Object[].class, method.getParameterCount())
                    .asType(MethodType.methodType(Object.class, Object.class, Object[].class));
            return (factory, arguments) -> (Object) body.invokeExact(factory, arguments);
        } catch (IllegalAccessException closed) {
            WiringException failure = RequestInference.chain()
                    .failure(Finding.invalid(
                            Names.of(method),
                            "This default method cannot be called: " + closed.getMessage(),
                            "open the package " + owner.getPackageName() + " to AutoInject."));
            failure.addSuppressed(closed);
            throw failure;
        }
    }
}
