package dev.autoinject;

import java.util.function.Function;
import java.util.function.Predicate;

/** Collects the bindings of a {@link ServiceModule}. Their default lifetime is {@link Lifetime#SINGLETON}. */
public interface ServiceBindings {
    /** Starts a binding of a type. Binding it twice is an error unless the names differ. */
    <T> Binder<T> bind(Class<T> type);

    /** Binds by convention the concrete classes of packages and their sub-packages that are not components. */
    Scan scan(String... packages);

    /**
     * Chooses what serves a type. Types bound to one value or one class share an instance.
     *
     * @param <T> the bound type
     */
    interface Binder<T> {
        /** Serves it with an existing object, which is neither injected nor disposed. */
        Options toValue(T value);

        /** Serves it with a class that is created like any service. */
        Options toType(Class<? extends T> implementation);

        /** Serves it with the new objects that a function makes, which are then injected and disposed. */
        Options toFactory(Function<Injector, ? extends T> factory);
    }

    /** The optional settings of a binding. */
    interface Options {
        /** Sets how long an instance lives. */
        Options lifetime(Lifetime lifetime);

        /** Sets the bean name. */
        Options name(String name);

        /** Restricts who may inject it, as {@link Service#visibleTo()} does. */
        Options visibleTo(String... packages);
    }

    /** A binding by convention. Filters narrow each other, exposures add up, and the default is {@link #asSelf()}. */
    interface Scan {
        /** Keeps the classes that are of a type. */
        Scan assignableTo(Class<?> type);

        /** Keeps the classes that pass a test. */
        Scan where(Predicate<Class<?>> filter);

        /** Exposes each class as itself. */
        Scan asSelf();

        /** Exposes each class as its interfaces, but for callback and marker ones such as {@code AutoCloseable}. */
        Scan asInterfaces();

        /** Exposes {@code FooImpl} and {@code DefaultFoo} as their interface {@code Foo}. */
        Scan asMatchingInterface();

        /** Sets how long their instances live. */
        Scan lifetime(Lifetime lifetime);
    }
}
