package dev.autoinject.internal.integration.springdoc;

import dev.autoinject.internal.model.HandlerParameters;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;

/**
 * Takes the parameters that we supply out of springdoc's description. Its list of ignored types would not do for a scope
 * value: that also hides a {@code @RequestHeader} of the type, and misses one inside an {@code Optional}.
 */
public final class SuppliedParameters {
    private SuppliedParameters() {}

    /** Returns the customizer's interfaces, which the library is not compiled against. Without springdoc there are none. */
    public static Class<?>[] interfaces(@Nullable ClassLoader loader) {
        return Stream.of("ParameterCustomizer", "DelegatingMethodParameterCustomizer")
                .map(name -> "org.springdoc.core.customizers." + name)
                .filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> ClassUtils.resolveClassName(name, loader))
                .toArray(Class<?>[]::new);
    }

    @SuppressWarnings("ReferenceEquality")
    static Object customizer(@Nullable ClassLoader loader) {
        return Proxy.newProxyInstance(
                loader, interfaces(loader), (proxy, method, arguments) -> switch (method.getName()) {
                    case "customize" ->
                        method.getReturnType() == void.class || isSupplied(arguments[1]) ? null : arguments[0];
                    case "customizeList" -> {
                        // The list has the properties of a parameter that springdoc flattens.
                        if (isSupplied(arguments[0])) {
                            ((List<?>) arguments[1]).clear();
                        }
                        yield null;
                    }
                    case "equals" -> proxy == arguments[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    case "toString" -> SuppliedParameters.class.getName();
                    default -> InvocationHandler.invokeDefault(proxy, method, arguments);
                });
    }

    /** A property of a flattened parameter is shown as its getter's result. The client does send that. */
    private static boolean isSupplied(Object parameter) {
        MethodParameter described = (MethodParameter) parameter;
        return described.getParameterIndex() >= 0 && HandlerParameters.isSupplied(described);
    }
}
