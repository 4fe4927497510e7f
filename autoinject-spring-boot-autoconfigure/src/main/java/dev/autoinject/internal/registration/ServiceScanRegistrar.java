package dev.autoinject.internal.registration;

import dev.autoinject.ServiceScan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.annotation.AnnotationAttributes;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Carries out {@link ServiceScan}. */
public final class ServiceScanRegistrar implements ImportBeanDefinitionRegistrar {
    private final Environment environment;
    private final ResourceLoader resourceLoader;

    ServiceScanRegistrar(Environment environment, ResourceLoader resourceLoader) {
        this.environment = environment;
        this.resourceLoader = resourceLoader;
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        Set<String> packages = new LinkedHashSet<>();
        for (AnnotationAttributes scan : metadata.getMergedRepeatableAnnotationAttributes(
                ServiceScan.class, ServiceScan.Container.class, true)) {
            List<String> named = new ArrayList<>();
            for (String name : scan.getStringArray("basePackages")) {
                named.addAll(List.of(StringUtils.tokenizeToStringArray(
                        environment.resolveRequiredPlaceholders(name),
                        ConfigurableApplicationContext.CONFIG_LOCATION_DELIMITERS)));
            }
            Arrays.stream(scan.getStringArray("basePackageClasses"))
                    .map(ClassUtils::getPackageName)
                    .forEach(named::add);
            packages.addAll(named.isEmpty() ? List.of(ClassUtils.getPackageName(metadata.getClassName())) : named);
        }
        new ServiceScanner(registry, environment, resourceLoader).scan(packages.toArray(String[]::new));
    }
}
