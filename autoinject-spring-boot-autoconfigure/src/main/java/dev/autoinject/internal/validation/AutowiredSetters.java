package dev.autoinject.internal.validation;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Selection;
import java.beans.PropertyDescriptor;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;

/** The setters of definitions that are autowired by type, as Spring Data's auditing is. All are optional. */
record AutowiredSetters(BeanFactory beanFactory, CandidateResolver resolver) {
    /** Returns those of a bean's setters that a service's {@code types} keep it from. */
    List<Dependency> hiddenFrom(Candidate bean, CandidateResolver.Knowledge knowledge) {
        RootBeanDefinition definition = bean.service() == null ? Beans.definitionOf(beanFactory, bean.name()) : null;
        if (definition == null || definition.getAutowireMode() != AbstractBeanDefinition.AUTOWIRE_BY_TYPE) {
            return List.of();
        }
        List<Dependency> setters = new ArrayList<>();
        Rule.unlessUnreadable(bean.type(), () -> {
            for (PropertyDescriptor property : BeanUtils.getPropertyDescriptors(bean.type())) {
                if (property.getWriteMethod() != null
                        && !BeanUtils.isSimpleProperty(property.getPropertyType())
                        && !definition.getPropertyValues().contains(property.getName())) {
                    DependencyDescriptor optional =
                            new DependencyDescriptor(BeanUtils.getWriteMethodParameter(property), false);
                    InjectionPoint point = InjectionPoint.read(new Site(optional, Site.Origin.SPRING), null);
                    Selection selection = resolver.select(point, bean.name(), knowledge);
                    if (!selection.hidden().isEmpty() && selection.outcome() != Selection.Outcome.AMBIGUOUS) {
                        setters.add(new Dependency(point, Dependency.Phase.MEMBER, selection));
                    }
                }
            }
        });
        return setters;
    }
}
