package dev.autoinject.internal.plan;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.PropertyEditorRegistrar;
import org.springframework.beans.factory.UnsatisfiedDependencyException;
import org.springframework.beans.factory.config.BeanExpressionContext;
import org.springframework.beans.factory.config.BeanExpressionResolver;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;

/**
 * Reads a {@code @Value} for each instance, so that properties stay live. It also converts it each time, since a converter
 * may go by the request's locale or by a state of its own.
 */
@SuppressWarnings("ReferenceEquality")
final class Placeholder {
    private static final TypeDescriptor STRING = TypeDescriptor.valueOf(String.class);

    private final DefaultListableBeanFactory beanFactory;
    private final String bean;
    private final DependencyDescriptor descriptor;
    private final TypeDescriptor target;
    private final String text;
    private final BeanExpressionContext context;

    /** The conversion service, if Spring's type converter does no more than call it. */
    private final @Nullable ConversionService direct;

    /** The last text that held no expression. */
    private volatile @Nullable String plain;

    Placeholder(DefaultListableBeanFactory beanFactory, String bean, DependencyDescriptor descriptor, String text) {
        String scope = beanFactory.containsBeanDefinition(bean)
                ? beanFactory.getMergedBeanDefinition(bean).getScope()
                : null;
        this.beanFactory = beanFactory;
        this.bean = bean;
        this.descriptor = descriptor;
        this.target = descriptor.getTypeDescriptor();
        ConversionService service = beanFactory.getConversionService();
        // Spring makes its own type converter anew for each use.
        Object converter = beanFactory.getTypeConverter();
        boolean springsOwn = converter != beanFactory.getTypeConverter();
        this.direct = springsOwn && service != null && service.canConvert(STRING, target) ? service : null;
        this.text = text;
        this.context =
                new BeanExpressionContext(beanFactory, scope == null ? null : beanFactory.getRegisteredScope(scope));
    }

    @Nullable
    Object read() {
        String resolved = beanFactory.resolveEmbeddedValue(text);
        try {
            return convert(resolved != null && resolved.equals(plain) ? resolved : evaluate(resolved));
        } catch (BeansException failure) {
            throw new UnsatisfiedDependencyException(null, bean, descriptor, failure);
        }
    }

    private @Nullable Object evaluate(@Nullable String resolved) {
        BeanExpressionResolver expressions = beanFactory.getBeanExpressionResolver();
        Object evaluated = expressions == null ? resolved : expressions.evaluate(resolved, context);
        if (resolved != null && resolved.equals(evaluated)) {
            plain = resolved;
        }
        return evaluated;
    }

    private @Nullable Object convert(@Nullable Object value) {
        if (direct == null
                || !(value instanceof String)
                || direct != beanFactory.getConversionService()
                || !beanFactory.getCustomEditors().isEmpty()
                || hasOthersRegistrars()) {
            return convertAsSpring(value);
        }
        try {
            return direct.convert(value, STRING, target);
        } catch (ConversionException failed) {
            // Spring goes on to its default editors, and reports the failure if they fail too.
            return convertAsSpring(value);
        }
    }

    /** The library's own converts only proxies. */
    private boolean hasOthersRegistrars() {
        for (PropertyEditorRegistrar registrar : beanFactory.getPropertyEditorRegistrars()) {
            if (!(registrar instanceof PlanCache.PartOfPlan)) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Object convertAsSpring(@Nullable Object value) {
        return beanFactory.getTypeConverter().convertIfNecessary(value, descriptor.getDependencyType(), target);
    }
}
