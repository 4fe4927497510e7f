package dev.autoinject.internal.plan;

import dev.autoinject.internal.request.ServiceRequest;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The pieces that plans are composed of. A function that is bound into a handle is a constant to the JIT, and so is all
 * that it captures: each call of a post-processor is a direct one, however many plans share the code.
 */
@SuppressWarnings("ReferenceEquality")
final class Handles {
    /** What every value is computed from: the request, and the caller's arguments. */
    static final List<Class<?>> CONTEXT = List.of(ServiceRequest.class, Object[].class);

    static final MethodHandle SAME = test((first, second) -> first == second);

    private Handles() {}

    /** A step on one object. */
    interface Unary {
        @Nullable
        Object apply(Object value) throws Throwable;
    }

    /** A step on two objects. */
    interface Binary {
        @Nullable
        Object apply(Object first, Object second) throws Throwable;
    }

    /** A value that depends on who asks. */
    interface ForRequest {
        @Nullable
        Object get(ServiceRequest request);
    }

    static MethodHandle of(Unary step) {
        return bind(Unary.class, "apply", MethodType.genericMethodType(1), step);
    }

    static MethodHandle of(Binary step) {
        return bind(Binary.class, "apply", MethodType.genericMethodType(2), step);
    }

    /** Returns an {@code (ServiceRequest, Object[]) -> Object}. */
    static MethodHandle value(ForRequest value) {
        return MethodHandles.dropArguments(
                bind(ForRequest.class, "get", MethodType.methodType(Object.class, ServiceRequest.class), value),
                1,
                Object[].class);
    }

    /** Returns an {@code (ServiceRequest, Object[]) -> Object}. */
    static MethodHandle constant(@Nullable Object value) {
        return MethodHandles.dropArguments(MethodHandles.constant(Object.class, value), 0, CONTEXT);
    }

    static MethodHandle test(BiPredicate<@Nullable Object, @Nullable Object> test) {
        return bind(BiPredicate.class, "test", MethodType.methodType(boolean.class, Object.class, Object.class), test);
    }

    /**
     * Computes the parameters of {@code target} from {@code first} on, the first one first, and takes the context in
     * their place. As in a reflective call by Spring, {@code null} becomes a primitive's zero.
     */
    static MethodHandle call(MethodHandle target, int first, List<MethodHandle> values) {
        MethodHandle bound = MethodHandles.dropArguments(target.asFixedArity(), first + values.size(), CONTEXT);
        for (int i = values.size() - 1; i >= 0; i--) {
            Class<?> parameter = bound.type().parameterType(first + i);
            MethodType type = MethodType.methodType(parameter, CONTEXT);
            bound = MethodHandles.foldArguments(
                    bound,
                    first + i,
                    parameter.isPrimitive()
                            ? MethodHandles.explicitCastArguments(values.get(i), type)
                            : values.get(i).asType(type));
        }
        return bound;
    }

    private static MethodHandle bind(Class<?> type, String method, MethodType signature, Object function) {
        try {
            return MethodHandles.lookup().findVirtual(type, method, signature).bindTo(function);
        } catch (ReflectiveOperationException missing) {
            throw new IllegalStateException(missing);
        }
    }
}
