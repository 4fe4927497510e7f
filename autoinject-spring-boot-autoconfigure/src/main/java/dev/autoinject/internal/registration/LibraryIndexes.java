package dev.autoinject.internal.registration;

import dev.autoinject.internal.index.ServiceIndex;
import dev.autoinject.internal.problem.Finding;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.beans.factory.BeanDefinitionStoreException;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.ResourcePatternUtils;

/** Reads the service indexes on the class path. */
final class LibraryIndexes {
    private LibraryIndexes() {}

    /** Returns each listed class with the location of its index. */
    static Map<String, String> read(ResourceLoader resourceLoader, Consumer<Finding> findings) {
        Map<String, String> indexOfClass = new LinkedHashMap<>();
        try {
            for (Resource index : ResourcePatternUtils.getResourcePatternResolver(resourceLoader)
                    .getResources("classpath*:" + ServiceIndex.PATH)) {
                String location = index.getURL().toString();
                try {
                    ServiceIndex.parse(index.getContentAsString(StandardCharsets.UTF_8))
                            .forEach(name -> indexOfClass.putIfAbsent(name, location));
                } catch (IllegalArgumentException unknown) {
                    findings.accept(
                            Finding.invalid(
                                    location,
                                    String.valueOf(unknown.getMessage()),
                                    "upgrade AutoInject to the version that the jar was built with, or rebuild the jar with this one."));
                }
            }
        } catch (IOException unreadable) {
            throw new BeanDefinitionStoreException(
                    "Cannot read the service indexes (" + ServiceIndex.PATH + ")", unreadable);
        }
        return indexOfClass;
    }
}
