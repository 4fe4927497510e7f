package dev.autoinject.internal.model;

import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.SpringBootVersion;
import org.springframework.core.SpringVersion;

/** Recognises the classes of Spring Framework, Spring Boot and this library, which carry none of our annotations. */
public final class Infrastructure {
    private static final Set<String> VERSIONS = Stream.of(SpringVersion.getVersion(), SpringBootVersion.getVersion())
            .filter(Objects::nonNull)
            .collect(Collectors.toUnmodifiableSet());

    private Infrastructure() {}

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
        return (name.startsWith("dev.autoinject.internal.") || name.startsWith("dev.autoinject.autoconfigure."))
                && Objects.equals(type.getProtectionDomain(), Infrastructure.class.getProtectionDomain());
    }
}
