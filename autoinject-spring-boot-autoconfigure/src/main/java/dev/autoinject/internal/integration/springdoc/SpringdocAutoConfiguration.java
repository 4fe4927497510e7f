package dev.autoinject.internal.integration.springdoc;

import dev.autoinject.Inject;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import java.util.List;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells springdoc that a client does not send an {@code @Inject} parameter. */
@AutoConfiguration
@ConditionalOnClass(name = SpringdocAutoConfiguration.SETTINGS)
@ConditionalOnBean(name = "autoInjectInjector")
public class SpringdocAutoConfiguration {
    static final String SETTINGS = "org.springdoc.core.utils.SpringDocUtils";

    SpringdocAutoConfiguration() {}

    @Bean
    SmartInitializingSingleton autoInjectSpringdoc(Container autoInjectContainer) {
        Gateway gateway = autoInjectContainer.gateway();
        return () -> {
            if (gateway.isInUse()) {
                Class<?> type = ClassUtils.resolveClassName(
                        SETTINGS, gateway.beanFactory().getBeanClassLoader());
                Object settings = ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, "getConfig"), null);
                // The list is static, so an earlier context may have added the annotation.
                for (String change : List.of("removeAnnotationsToIgnore", "addAnnotationsToIgnore")) {
                    ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, change, Class[].class), settings, (Object)
                            new Class<?>[] {Inject.class});
                }
            }
        };
    }
}
