package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.InjectionPoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The singletons still to be created whose class may be narrower than their definition says. */
public final class LooseBeans {
    private final Map<String, Class<?>> declared = new LinkedHashMap<>();

    private final AutowireCandidateResolver resolver;

    /** Finds them as they are now. This reads every definition, so it is for when something is missing. */
    public LooseBeans(DefaultListableBeanFactory beanFactory) {
        this.resolver = beanFactory.getAutowireCandidateResolver();
        for (String name : beanFactory.getBeanDefinitionNames()) {
            BeanDefinition definition = beanFactory.getMergedBeanDefinition(name);
            if (definition.isSingleton()
                    && !definition.isAbstract()
                    && !beanFactory.containsSingleton(name)
                    && (definition.getFactoryMethodName() != null
                            || Beans.typeOf(beanFactory, BeanFactory.FACTORY_BEAN_PREFIX + name) != null)) {
                declared.put(name, Objects.requireNonNullElse(Beans.typeOf(beanFactory, name), Object.class));
            }
        }
    }

    /** Returns the names of those that may turn out to be of a type. */
    public List<String> thatMayBe(Class<?> wanted) {
        return declared.entrySet().stream()
                .filter(entry -> entry.getValue() != wanted && entry.getValue().isAssignableFrom(wanted))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Returns whether one has a point's type already, so that its class may carry the point's qualifier. */
    public boolean mayQualifyFor(InjectionPoint point) {
        return resolver.hasQualifier(new PointDescriptor(point, point.wanted()))
                && declared.values().stream().anyMatch(point.wanted().toClass()::isAssignableFrom);
    }

    /** Returns whether a bean's definition says nothing at all about its class. */
    public boolean isUntyped(String name) {
        return declared.get(name) == Object.class;
    }
}
