package dev.autoinject.internal.integration.springdoc;

import dev.autoinject.Inject;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Gateway;
import java.util.List;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells springdoc that a client does not send an {@code @Inject} parameter or a scope value. */
public class SpringdocConfiguration {
    /** The class of springdoc's settings, which the library is not compiled against. */
    public static final String SETTINGS = "org.springdoc.core.utils.SpringDocUtils";

    private static final String CUSTOMIZER = "autoInjectSpringdocParameters";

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
                addCustomizer(gateway.beanFactory());
            }
        };
    }

    /** Registered this late, it comes after the application's customizers, which may not expect a dropped parameter. */
    private static void addCustomizer(DefaultListableBeanFactory beanFactory) {
        Object customizer = SuppliedParameters.customizer(beanFactory.getBeanClassLoader());
        RootBeanDefinition definition = new RootBeanDefinition(customizer.getClass());
        definition.setInstanceSupplier(() -> customizer);
        definition.setRole(RootBeanDefinition.ROLE_INFRASTRUCTURE);
        // The application's own customizer is still found by its type.
        definition.setFallback(true);
        beanFactory.registerBeanDefinition(CUSTOMIZER, definition);
    }
}
