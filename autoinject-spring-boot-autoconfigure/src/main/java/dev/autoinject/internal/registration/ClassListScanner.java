package dev.autoinject.internal.registration;

import dev.autoinject.Decorates;
import dev.autoinject.Service;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Set;
import java.util.function.BiConsumer;
import org.springframework.beans.factory.BeanDefinitionStoreException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.ScannedGenericBeanDefinition;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.classreading.MetadataReader;

/** Registers classes that are known by name as a scan of their packages would. */
final class ClassListScanner extends ServiceScanner {
    private final BiConsumer<String, String> unusable;

    /** {@code unusable} gets the name of each class that is no service, and the reason. */
    ClassListScanner(
            BeanDefinitionRegistry registry,
            Environment environment,
            ResourceLoader resourceLoader,
            BiConsumer<String, String> unusable) {
        super(registry, environment, resourceLoader);
        this.unusable = unusable;
    }

    /** The scanner is given class names in place of packages. */
    @Override
    public Set<BeanDefinition> findCandidateComponents(String className) {
        try {
            MetadataReader reader = getMetadataReaderFactory().getMetadataReader(className);
            MergedAnnotations annotations = reader.getAnnotationMetadata().getAnnotations();
            if (!annotations.isPresent(Service.class) && !annotations.isPresent(Decorates.class)) {
                unusable.accept(className, "is no longer a @Service");
                return Set.of();
            }
            ScannedGenericBeanDefinition definition = new ScannedGenericBeanDefinition(reader);
            definition.setSource(reader.getResource());
            return isCandidateComponent(reader) ? Set.of(definition) : Set.of();
        } catch (FileNotFoundException missing) {
            unusable.accept(className, "no longer exists");
            return Set.of();
        } catch (IOException unreadable) {
            throw new BeanDefinitionStoreException("Cannot read the service class " + className, unreadable);
        }
    }
}
