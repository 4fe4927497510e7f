package dev.autoinject.internal.async;

import dev.autoinject.internal.model.HandlerParameters;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.model.ScopeValueTypes;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ScopeValues;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The scope values of one {@code @InScope} call: the caller's as they are at the call, and the call's own arguments. */
public final class CallValues {
    private final ScopeManager scopes;
    private final ScopeValues inherited;
    private final ScopeValues values;

    private CallValues(ScopeManager scopes, ScopeValues inherited, ScopeValues values) {
        this.scopes = scopes;
        this.inherited = inherited;
        this.values = values;
    }

    public static CallValues of(ScopeManager scopes, Method method, @Nullable Object[] arguments) {
        ScopeValues inherited = scopes.inheritableValues();
        Map<Class<?>, @Nullable Object> given = givenTo(method, arguments);
        // A handler's arguments come from a client, who must not replace or remove what a filter has given.
        boolean fromClient = !given.isEmpty() && HandlerParameters.isHandler(method);
        ScopeValues values = inherited;
        for (Map.Entry<Class<?>, @Nullable Object> argument : given.entrySet()) {
            if (!fromClient) {
                values = values.with(argument.getKey(), argument.getValue());
            } else if (argument.getValue() != null) {
                values = values.adding(argument.getValue());
            }
        }
        return new CallValues(scopes, inherited, values);
    }

    /** Gives a call's arguments to a scope that was opened for that call before they were known. */
    public static void putInto(Scope reserved, Method method, @Nullable Object[] arguments) {
        givenTo(method, arguments).values().stream().filter(Objects::nonNull).forEach(reserved::put);
    }

    /** Opens a scope with these values, which the caller holds. */
    public Scope open() {
        return scopes.openNested(inherited, values);
    }

    /** A generic superclass's parameter is erased, so only the argument shows that the subclass made it a value's type. */
    private static @Nullable Class<?> ofInheritedParameter(Method method, int index, Class<?> argument) {
        Class<?> type = ScopeValueTypes.of(argument);
        return type != null
                        && method.getGenericParameterTypes()[index] instanceof TypeVariable<?> variable
                        && variable.getGenericDeclaration() instanceof Class
                ? type
                : null;
    }

    private static Map<Class<?>, @Nullable Object> givenTo(Method method, @Nullable Object[] arguments) {
        Map<Class<?>, @Nullable Object> given = Map.of();
        Class<?>[] parameters = method.getParameterTypes();
        for (int i = 0; i < parameters.length && i < arguments.length; i++) {
            Class<?> type = ScopeValueTypes.of(parameters[i]);
            if (type == null && arguments[i] != null) {
                type = ofInheritedParameter(method, i, arguments[i].getClass());
            }
            if (type != null && ScopeNeed.isMarked(method)) {
                if (given.containsKey(type)) {
                    throw ScopeValues.twoOf(type);
                }
                given = new LinkedHashMap<>(given);
                given.put(arguments[i] == null ? type : ScopeValueTypes.ofValue(arguments[i]), arguments[i]);
            }
        }
        return given;
    }
}
