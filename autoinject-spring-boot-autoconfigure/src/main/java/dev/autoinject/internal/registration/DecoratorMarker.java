package dev.autoinject.internal.registration;

/**
 * Takes the place of a decorator's bean definition. No look-up by type finds the decorator then, and Spring AOT still
 * carries it over to run time.
 *
 * @param className the decorator's class
 */
public record DecoratorMarker(String className) {}
