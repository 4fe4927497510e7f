package dev.autoinject.autoconfigure;

import dev.autoinject.Service;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Demands;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.UnsatisfiedDependencyException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.Order;
import org.springframework.util.ClassUtils;

/**
 * Explains a bean that Spring missed because of a service's {@code types}, where validation could not foresee the request:
 * a provider's call, a {@code @Resource}, or validation switched off. By now only the definitions are left.
 */
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
final class HiddenServiceFailureAnalyzer extends AbstractFailureAnalyzer<NoSuchBeanDefinitionException> {
    private final BeanFactory beanFactory;

    HiddenServiceFailureAnalyzer(BeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable failure, NoSuchBeanDefinitionException cause) {
        ResolvableType wanted = cause.getResolvableType();
        if (wanted == null
                || cause.getNumberOfBeansFound() > 0
                || !(beanFactory instanceof ListableBeanFactory beans)) {
            return null;
        }
        ServiceDefinition hidden = null;
        for (String name : beans.getBeanNamesForType(wanted, true, false)) {
            ServiceDefinition service = serviceNamed(name);
            // A bean that Spring could see was refused for another reason, such as a qualifier.
            if (service == null || service.exposure().types().contains(wanted.toClass())) {
                return null;
            }
            hidden = hidden == null ? service : hidden;
        }
        if (hidden == null) {
            return null;
        }
        String report = Report.of(List.of(Demands.unknown()
                .notExposed(locationOf(failure), wanted.toClass(), hidden)
                .toProblem(List.of())));
        return new FailureAnalysis(report, WiringFailureAnalyzer.ACTION, cause);
    }

    private @Nullable ServiceDefinition serviceNamed(String name) {
        Class<?> type = Beans.typeOf(beanFactory, name);
        if (type == null) {
            return null;
        }
        MergedAnnotation<Service> annotation = ServiceDefinition.annotationOf(ClassUtils.getUserClass(type));
        return annotation.isPresent()
                ? ServiceDefinition.read(name, ClassUtils.getUserClass(type), annotation, reportedBefore -> {})
                : null;
    }

    private static String locationOf(Throwable failure) {
        String location = "a look-up";
        for (Throwable each = failure; each != null; each = each.getCause()) {
            if (each instanceof UnsatisfiedDependencyException unsatisfied && unsatisfied.getInjectionPoint() != null) {
                location = Names.of(unsatisfied.getInjectionPoint().getMember());
            } else if (each instanceof BeanCreationException creation && creation.getBeanName() != null) {
                location = "the bean \"" + creation.getBeanName() + "\"";
            }
        }
        return location;
    }
}
