package dev.autoinject.entrypoints.support;

/** A payload. */
public record Order(String item) {}
