package dev.autoinject.internal.model;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.ResolvableType;

/** The form in which an injection point wants its service. */
public enum Shape {
    /** The service itself. */
    SINGLE,
    /** An array of every match. */
    ARRAY,
    /** An {@code Iterable}, {@code Collection} or {@code List} of every match. */
    LIST,
    /** A {@code Set} of every match. */
    SET,
    /** Every match by its name. */
    MAP,
    /** Every match that has a {@code @MapKey} of the key's type, or its provider, by that key. */
    KEYED_MAP,
    /** One object that calls every match. */
    BROADCAST,
    /** An {@code Optional} of another shape. */
    OPTIONAL,
    /** An {@code ObjectProvider} or {@code ObjectFactory} of another shape. */
    OBJECT_PROVIDER,
    /** A {@code jakarta.inject.Provider} of another shape. */
    JAKARTA_PROVIDER,
    /** A proxy that resolves another shape on first use. */
    LAZY;

    static Shape of(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (raw == Optional.class) {
            return OPTIONAL;
        }
        if (raw == ObjectProvider.class || raw == ObjectFactory.class) {
            return OBJECT_PROVIDER;
        }
        if (raw.getName().equals("jakarta.inject.Provider")) {
            return JAKARTA_PROVIDER;
        }
        if (raw.isArray()) {
            return raw.componentType().isPrimitive() ? SINGLE : ARRAY;
        }
        if (raw == Map.class) {
            return type.resolveGeneric(1) == null
                    ? SINGLE
                    : ofMap(type.getGeneric(0).toClass());
        }
        boolean listLike = raw == List.class || raw == Collection.class || raw == Iterable.class;
        if ((listLike || raw == Set.class) && type.resolveGeneric(0) != null) {
            return listLike ? LIST : SET;
        }
        return SINGLE;
    }

    private static Shape ofMap(Class<?> key) {
        if (key == String.class) {
            return MAP;
        }
        return key.isEnum() || key == Class.class ? KEYED_MAP : SINGLE;
    }

    ResolvableType content(ResolvableType type) {
        return switch (this) {
            case SINGLE, BROADCAST, LAZY -> type;
            case ARRAY -> type.getComponentType();
            case MAP -> type.getGeneric(1);
            case KEYED_MAP -> of(type.getGeneric(1)).isDeferred() ? type.getGeneric(1, 0) : type.getGeneric(1);
            case LIST, SET, OPTIONAL, OBJECT_PROVIDER, JAKARTA_PROVIDER -> type.getGeneric(0);
        };
    }

    /** Returns whether it takes every match. */
    public boolean isPlural() {
        return this == ARRAY || this == LIST || this == SET || this == MAP || this == KEYED_MAP || this == BROADCAST;
    }

    /** Returns whether it resolves after injection, which breaks a cycle. */
    public boolean isDeferred() {
        return this == OBJECT_PROVIDER || this == JAKARTA_PROVIDER || this == LAZY;
    }
}
