package dev.autoinject.internal.registration;

import java.util.Set;

/** A singleton that only a test's context has. It tells which beans the test will wrap in a spy. */
@FunctionalInterface
public interface TestDoubles {
    /** The singleton's name. */
    String NAME = "autoInjectTestDoubles";

    /** Returns the names of the spied beans. */
    Set<String> spiedNames();
}
