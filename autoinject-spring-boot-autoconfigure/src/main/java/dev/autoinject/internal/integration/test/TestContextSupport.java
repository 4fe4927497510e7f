package dev.autoinject.internal.integration.test;

import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import dev.autoinject.internal.registration.TestDoubles;
import dev.autoinject.internal.reliance.Reliance;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.annotation.AnnotatedGenericBeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;

/** Adds the library to every test's context. Slices pick their auto-configurations by lists that differ by Boot version. */
final class TestContextSupport implements ContextCustomizerFactory {
    @Override
    public ContextCustomizer createContextCustomizer(
            Class<?> testClass, List<ContextConfigurationAttributes> attributes) {
        return new Customizer();
    }

    /** A record, so that all are equal and tests go on sharing contexts. */
    private record Customizer() implements ContextCustomizer {
        private static final String OVERRIDES =
                "org.springframework.test.context.bean.override.internalBeanOverrideRegistry";
        private static final String OVERRIDING =
                "org.springframework.test.context.bean.override.internalBeanOverridePostProcessor";

        @Override
        public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
            ConfigurableListableBeanFactory beanFactory = context.getBeanFactory();
            beanFactory.registerSingleton(TestDoubles.NAME, (TestDoubles) () -> spiedNames(beanFactory));
            if (!AotDetector.useGeneratedArtifacts() && beanFactory instanceof BeanDefinitionRegistry registry) {
                registry.registerBeanDefinition(
                        AutoInjectConfiguration.class.getName(),
                        new AnnotatedGenericBeanDefinition(AutoInjectConfiguration.class));
            }
        }

        /** Spring keeps to itself which bean it chose for a spy, and choosing again could choose differently. */
        @SuppressWarnings("unchecked")
        private static Set<String> spiedNames(ConfigurableListableBeanFactory beanFactory) {
            Object overrides = beanFactory.getSingleton(OVERRIDES);
            if (overrides == null && beanFactory.containsLocalBean(OVERRIDING)) {
                throw Reliance.TEST_SPIES.broken("the bean " + OVERRIDES);
            }
            return overrides == null
                    ? Set.of()
                    : Reliance.TEST_SPIES
                            .require()
                            .read(overrides, "wrappingBeanOverrideHandlers", Map.class)
                            .keySet();
        }
    }
}
