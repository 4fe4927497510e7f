package dev.autoinject.internal.injection;

/** Marks the factories that the library implements. Like the injector's, their calls depend on who is calling. */
public interface ImplementedFactory {}
