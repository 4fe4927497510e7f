package dev.autoinject.internal.integration.springdoc;

import dev.autoinject.Inject;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import java.util.List;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells springdoc that a client does not send an {@code @Inject} parameter. */
public class SpringdocConfiguration {
    /** The class of springdoc's settings, which the library is not compiled against. */
    public static final String SETTINGS = "org.springdoc.core.utils.SpringDocUtils";

    SpringdocConfiguration() {}

    /** It runs before the singletons are made, since springdoc may start reading the handlers then. */
    @Bean
    static BeanFactoryInitializer<ListableBeanFactory> autoInjectSpringdoc(Container autoInjectContainer) {
        Gateway gateway = autoInjectContainer.gateway();
        return ignored -> {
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
