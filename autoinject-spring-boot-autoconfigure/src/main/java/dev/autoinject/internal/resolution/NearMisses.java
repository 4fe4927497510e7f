package dev.autoinject.internal.resolution;

import dev.autoinject.Decorates;
import dev.autoinject.internal.model.Hierarchy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Profile;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.ClassMetadata;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.core.type.classreading.SimpleMetadataReaderFactory;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;

/** Finds the classes that would fit a type but are no beans. It reads class files, and only once something is missing. */
final class NearMisses {
    private static final Log logger = LogFactory.getLog(NearMisses.class);

    private final ConfigurableListableBeanFactory beanFactory;
    private final Map<String, Map<String, List<Miss>>> byPackage = new ConcurrentHashMap<>();

    /** A class that is no bean, why, and what would make it one. */
    record Miss(String className, Reason reason, String condition) {}

    enum Reason {
        SWITCHED_OFF,
        NOT_SCANNED,
        NOT_ANNOTATED
    }

    NearMisses(ConfigurableListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    List<Miss> of(Class<?> wanted, @Nullable Class<?> consumer) {
        if (Hierarchy.isPlatform(wanted) && !wanted.isInterface()) {
            return List.of();
        }
        Set<String> patterns = new LinkedHashSet<>();
        if (AutoConfigurationPackages.has(beanFactory)) {
            AutoConfigurationPackages.get(beanFactory)
                    .forEach(name -> patterns.add(ClassUtils.convertClassNameToResourcePath(name) + "/**/*.class"));
        }
        Stream.of(wanted, consumer)
                .filter(type -> type != null
                        && !Hierarchy.isPlatform(type)
                        && !type.getName().startsWith("org.springframework.")
                        && !type.getPackageName().isEmpty())
                .forEach(type -> patterns.add(ClassUtils.classPackageAsResourcePath(type) + "/*.class"));
        return patterns.stream()
                .flatMap(pattern ->
                        byPackage
                                .computeIfAbsent(pattern, this::scan)
                                .getOrDefault(wanted.getName(), List.of())
                                .stream())
                .distinct()
                .sorted(Comparator.comparing(Miss::reason).thenComparing(Miss::className))
                .toList();
    }

    private Map<String, List<Miss>> scan(String pattern) {
        Map<String, List<Miss>> bySupertype = new HashMap<>();
        ResourcePatternResolver resources = new PathMatchingResourcePatternResolver(beanFactory.getBeanClassLoader());
        MetadataReaderFactory readers = new SimpleMetadataReaderFactory(resources);
        Map<String, Set<String>> supertypes = new HashMap<>();
        try {
            for (Resource resource :
                    resources.getResources(ResourcePatternResolver.CLASSPATH_ALL_URL_PREFIX + pattern)) {
                AnnotationMetadata metadata =
                        readers.getMetadataReader(resource).getAnnotationMetadata();
                if (metadata.isConcrete()
                        && metadata.isIndependent()
                        && !metadata.isAnnotated(Decorates.class.getName())) {
                    Miss miss = describe(metadata);
                    supertypesOf(metadata, readers, supertypes)
                            .forEach(name -> bySupertype
                                    .computeIfAbsent(name, key -> new ArrayList<>(1))
                                    .add(miss));
                }
            }
        } catch (IOException unreadable) {
            logger.debug("Cannot look for near misses in " + pattern + "; the report does without them", unreadable);
        }
        return bySupertype;
    }

    private static Set<String> supertypesOf(
            ClassMetadata metadata, MetadataReaderFactory readers, Map<String, Set<String>> known) {
        Set<String> all = new HashSet<>(Set.of(metadata.getClassName()));
        List<String> direct = new ArrayList<>(List.of(metadata.getInterfaceNames()));
        if (metadata.getSuperClassName() != null) {
            direct.add(metadata.getSuperClassName());
        }
        for (String name : direct) {
            if (!known.containsKey(name)) {
                try {
                    known.put(
                            name,
                            name.startsWith("java.")
                                    ? Set.of(name)
                                    : supertypesOf(
                                            readers.getMetadataReader(name).getClassMetadata(), readers, known));
                } catch (IOException absent) {
                    known.put(name, Set.of(name));
                }
            }
            all.addAll(known.getOrDefault(name, Set.of()));
        }
        return all;
    }

    private static Miss describe(AnnotationMetadata metadata) {
        MergedAnnotations annotations = metadata.getAnnotations();
        if (!annotations.isPresent(Component.class)) {
            return new Miss(metadata.getClassName(), Reason.NOT_ANNOTATED, "");
        }
        MergedAnnotation<Profile> profile = annotations.get(Profile.class);
        if (profile.isPresent()) {
            return new Miss(
                    metadata.getClassName(),
                    Reason.SWITCHED_OFF,
                    "@Profile(\"" + String.join("\", \"", profile.getStringArray("value")) + "\")");
        }
        MergedAnnotation<Conditional> condition = annotations.get(Conditional.class);
        return condition.isPresent()
                ? new Miss(
                        metadata.getClassName(),
                        Reason.SWITCHED_OFF,
                        "@" + condition.getRoot().getType().getSimpleName())
                : new Miss(metadata.getClassName(), Reason.NOT_SCANNED, "");
    }
}
