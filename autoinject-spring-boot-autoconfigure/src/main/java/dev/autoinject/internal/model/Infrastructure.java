package dev.autoinject.internal.model;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringBootVersion;
import org.springframework.core.SpringVersion;
import org.springframework.util.ClassUtils;

/** Recognises the classes of Spring, of what Boot configures, and of this library, which carry none of our annotations. */
public final class Infrastructure {
    private static final Set<String> VERSIONS = Stream.of(SpringVersion.getVersion(), SpringBootVersion.getVersion())
            .filter(Objects::nonNull)
            .collect(Collectors.toUnmodifiableSet());

    private static final List<String> CONFIGURED_BY_BOOT = List.of(
            "java.", "javax.", "io.micrometer.", "tools.jackson.", "com.fasterxml.jackson.", "com.zaxxer.hikari.");

    private Infrastructure() {}

    /** Returns {@link #has(Class)} for a class that a bean definition names. A class that is absent is not infrastructure. */
    public static boolean has(String className, @Nullable ClassLoader loader) {
        return ClassUtils.isPresent(className, loader) && has(ClassUtils.resolveClassName(className, loader));
    }

    /**
     * Returns whether a bean's class need not be read. Most beans of an application are such. Some applications have
     * packages under Spring's too, so the jar's version must agree.
     */
    public static boolean has(Class<?> type) {
        String name = type.getName();
        if (name.startsWith("org.springframework.") && !name.startsWith("org.springframework.samples.")) {
            String version = type.getPackage().getImplementationVersion();
            return version != null && VERSIONS.contains(version);
        }
        for (String prefix : CONFIGURED_BY_BOOT) {
            if (name.startsWith(prefix)) {
                return true;
            }
        }
        return (name.startsWith("dev.autoinject.internal.") || name.startsWith("dev.autoinject.autoconfigure."))
                && Objects.equals(type.getProtectionDomain(), Infrastructure.class.getProtectionDomain());
    }
}
