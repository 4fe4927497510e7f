package dev.autoinject.internal.registration;

import dev.autoinject.Service;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.TypeExcludeFilter;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;

/**
 * Notes the abstract services that the application's scan passes, since a scan skips them without a word. It excludes
 * nothing: being asked as a filter is just the way to see each class without scanning twice.
 */
final class AbstractServiceWatch extends TypeExcludeFilter
        implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    static final String NAME = "autoInjectAbstractServices";

    final Set<String> classNames = new LinkedHashSet<>();

    @Override
    public void initialize(ConfigurableApplicationContext context) {
        context.getBeanFactory().registerSingleton(NAME, new AbstractServiceWatch());
    }

    @Override
    public boolean match(MetadataReader reader, MetadataReaderFactory readers) {
        AnnotationMetadata metadata = reader.getAnnotationMetadata();
        if (!metadata.isAnnotation()
                && !(metadata.isConcrete() && metadata.isIndependent())
                && metadata.isAnnotated(Service.class.getName())) {
            classNames.add(metadata.getClassName());
        }
        return false;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
