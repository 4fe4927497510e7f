package dev.autoinject.internal.scope;

import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ScopeValueTypes;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The scope values that one scope has, by their types. It is immutable, and its messages name types but never contents. */
public final class ScopeValues {
    public static final ScopeValues NONE = new ScopeValues(new Object[0], null);

    /** Stands where a service was made without the value. Giving it now would leave that service wrong. */
    private static final Object LEFT_EMPTY = new Object();

    /** Types and values in turn. There are only a few, so a scan is quicker than a hash. */
    private final Object[] pairs;

    /** The set whose constructor or callback the work was started by. Such work must not bring an evicted value back. */
    final @Nullable ValueSet home;

    private ScopeValues(Object[] pairs, @Nullable ValueSet home) {
        this.pairs = pairs;
        this.home = home;
    }

    static ScopeValues of(ValueSet set) {
        return new ScopeValues(new Object[] {set.type(), set.value()}, set);
    }

    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object get(Class<?> type) {
        Object found = find(type);
        return found == LEFT_EMPTY ? null : found;
    }

    /** Returns these values with the given ones in the place of any of their types, as for a scope that is being opened. */
    public ScopeValues replacing(@Nullable Object @Nullable [] given) {
        ScopeValues result = this;
        Set<Class<?>> seen = new HashSet<>();
        for (Object value : given == null ? new Object[1] : given) {
            Class<?> type = ScopeValueTypes.ofValue(value);
            if (!seen.add(type)) {
                throw twoOf(type);
            }
            result = result.with(type, value);
        }
        return result;
    }

    public static IllegalArgumentException twoOf(Class<?> type) {
        return new IllegalArgumentException("A scope has one value of each type, but was given two of " + type.getName()
                + ". Fix: open a scope for each.");
    }

    /** Returns these values with one more, and refuses to change what the scope's work may already have seen. */
    @SuppressWarnings("ReferenceEquality")
    public ScopeValues adding(Object value) {
        Class<?> type = ScopeValueTypes.ofValue(value);
        Object present = find(type);
        if (present == null) {
            return with(type, value);
        }
        if (present == LEFT_EMPTY) {
            throw new IllegalStateException("Cannot give this scope a " + type.getName()
                    + ": a service in it was already made with an optional point of that type left empty. Fix: give the value"
                    + " before that service is first used, have the service take ObjectProvider<" + Names.simple(type)
                    + ">, or open a nested scope with Injector.openScope(value).");
        }
        if (!present.equals(value)) {
            throw new IllegalStateException("Cannot give this scope a " + type.getName()
                    + ": it has, or inherited, another one, and a value never changes within a scope. Fix: open a nested scope"
                    + " with Injector.openScope(value).");
        }
        return this;
    }

    /** Returns these values with one of a type replaced, or removed if it is {@code null}. */
    public ScopeValues with(Class<?> type, @Nullable Object value) {
        Object[] result = new Object[pairs.length + 2];
        int size = 0;
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i] != type) {
                result[size++] = pairs[i];
                result[size++] = pairs[i + 1];
            }
        }
        if (value != null) {
            result[size++] = type;
            result[size++] = value;
        }
        return new ScopeValues(size == result.length ? result : Arrays.copyOf(result, size), home);
    }

    ScopeValues leavingEmpty(Class<?> type) {
        return find(type) == null ? with(type, LEFT_EMPTY) : this;
    }

    /** Returns what a nested scope starts with. It has made no service yet, so nothing is left empty in it. */
    @SuppressWarnings("ReferenceEquality")
    ScopeValues inherited() {
        ScopeValues result = this;
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i + 1] == LEFT_EMPTY) {
                result = result.with((Class<?>) pairs[i], null);
            }
        }
        return result;
    }

    /** Returns whether these and others hold equal values of the same types. */
    public boolean agreeWith(ScopeValues other) {
        return firstDifference(other, type -> true) == null;
    }

    /** Returns a type that selects the database and whose value differs from that in {@code before}, if there is one. */
    @Nullable
    Class<?> databaseSwitchFrom(ScopeValues before) {
        return firstDifference(before, ScopeValueTypes::selectsDatabase);
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Class<?> firstDifference(ScopeValues other, Predicate<Class<?>> counts) {
        if (other == this) {
            return null;
        }
        Class<?> own = firstOwnDifference(other, counts);
        return own != null ? own : other.firstOwnDifference(this, counts);
    }

    private @Nullable Class<?> firstOwnDifference(ScopeValues other, Predicate<Class<?>> counts) {
        for (int i = 0; i < pairs.length; i += 2) {
            Class<?> type = (Class<?>) pairs[i];
            if (counts.test(type) && !Objects.equals(get(type), other.get(type))) {
                return type;
            }
        }
        return null;
    }

    private @Nullable Object find(Class<?> type) {
        for (int i = 0; i < pairs.length; i += 2) {
            if (pairs[i] == type) {
                return pairs[i + 1];
            }
        }
        return null;
    }
}
