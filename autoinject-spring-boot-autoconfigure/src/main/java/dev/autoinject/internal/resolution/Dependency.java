package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.InjectionPoint;

/**
 * One injection point of a consumer, with what serves it.
 *
 * @param point the request
 * @param phase when it is resolved
 * @param selection what serves it
 */
public record Dependency(InjectionPoint point, Phase phase, Selection selection) {
    /** When a point is resolved. */
    public enum Phase {
        /** Once, before the class's first instance. */
        STATIC,
        /** Before the instance exists. */
        CONSTRUCTOR,
        /** After construction. */
        MEMBER,
        /** After construction, unless the field holds a value by then. */
        UNLESS_SET,
        /** After construction; the target is the object that the field holds. */
        PART,
        /** After initialisation; the target wraps the consumer. */
        DECORATOR,
        /** On each call of a handler method. */
        CALL,
        /** On each call of a method of a factory; the target is its product. */
        FACTORY
    }

    /** Returns whether its targets are certain to be asked for while the consumer is created. */
    public boolean isEager() {
        return isHeld() && phase != Phase.PART && phase != Phase.UNLESS_SET;
    }

    /** Returns whether the consumer may keep its targets. */
    public boolean isHeld() {
        return phase != Phase.CALL && phase != Phase.FACTORY && !point.isDeferred();
    }
}
