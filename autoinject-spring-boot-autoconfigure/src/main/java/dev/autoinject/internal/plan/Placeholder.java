package dev.autoinject.internal.plan;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Period;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanExpressionContext;
import org.springframework.beans.factory.config.BeanExpressionResolver;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.unit.DataSize;

/** Reads a {@code @Value} for each instance, so that properties stay live, but converts an unchanged text only once. */
final class Placeholder {
    private static final Set<Class<?>> IMMUTABLE = Set.of(
            String.class,
            Class.class,
            BigDecimal.class,
            BigInteger.class,
            Duration.class,
            Period.class,
            DataSize.class,
            URI.class,
            UUID.class,
            Locale.class);

    private final DefaultListableBeanFactory beanFactory;
    private final DependencyDescriptor descriptor;
    private final String text;
    private final BeanExpressionContext context;
    private volatile @Nullable Converted last;

    private record Converted(String text, Object value) {}

    Placeholder(DefaultListableBeanFactory beanFactory, String bean, DependencyDescriptor descriptor, String text) {
        String scope = beanFactory.containsBeanDefinition(bean)
                ? beanFactory.getMergedBeanDefinition(bean).getScope()
                : null;
        this.beanFactory = beanFactory;
        this.descriptor = descriptor;
        this.text = text;
        this.context =
                new BeanExpressionContext(beanFactory, scope == null ? null : beanFactory.getRegisteredScope(scope));
    }

    @Nullable
    Object read() {
        String resolved = beanFactory.resolveEmbeddedValue(text);
        Converted known = last;
        if (known != null && known.text().equals(resolved)) {
            return known.value();
        }
        BeanExpressionResolver expressions = beanFactory.getBeanExpressionResolver();
        Object evaluated = expressions == null ? resolved : expressions.evaluate(resolved, context);
        Object value = beanFactory
                .getTypeConverter()
                .convertIfNecessary(evaluated, descriptor.getDependencyType(), descriptor.getTypeDescriptor());
        // An expression may give another result next time; plain text evaluates to itself.
        if (resolved != null && resolved.equals(evaluated) && value != null && isImmutable(value)) {
            last = new Converted(resolved, value);
        }
        return value;
    }

    private static boolean isImmutable(Object value) {
        return ClassUtils.isPrimitiveWrapper(value.getClass())
                || value instanceof Enum
                || IMMUTABLE.contains(value.getClass());
    }
}
