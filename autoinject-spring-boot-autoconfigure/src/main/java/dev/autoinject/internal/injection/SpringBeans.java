package dev.autoinject.internal.injection;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.resolution.Beans;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.PointDescriptor;
import dev.autoinject.internal.scope.SingletonLock;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartFactoryBean;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Gets from Spring what Spring makes: singletons, beans that are no services, and values such as properties. */
public final class SpringBeans {
    private final Set<String> madeProducts = ConcurrentHashMap.newKeySet();
    private final DefaultListableBeanFactory beanFactory;
    private final SingletonLock singletonLock;

    public SpringBeans(DefaultListableBeanFactory beanFactory, SingletonLock singletonLock) {
        this.beanFactory = beanFactory;
        this.singletonLock = singletonLock;
    }

    /** Returns a candidate's bean, or {@code null} if its factory method returned that. */
    @Nullable
    Object get(Candidate candidate, InjectionPoint point) {
        String name = candidate.name();
        if (candidate.service() != null) {
            return orNull(beanFactory.getBean(name));
        }
        return orNull(beanFactory.containsSingleton(name) ? existing(name, point) : create(name, point));
    }

    @Nullable
    Object getWithArguments(Candidate candidate, @Nullable Object @Nullable [] arguments) {
        return orNull(beanFactory.getBean(candidate.name(), arguments));
    }

    /** Returns a value that is no bean, such as a property, the context or the servlet request. */
    @Nullable
    Object supply(InjectionPoint point, @Nullable String consumer) {
        return beanFactory.doResolveDependency(descriptorOf(point), consumer, null, null);
    }

    boolean isProperty(InjectionPoint point) {
        return beanFactory.getAutowireCandidateResolver().getSuggestedValue(new PointDescriptor(point, point.type()))
                != null;
    }

    private Object existing(String name, InjectionPoint point) {
        boolean mayMakeProduct = beanFactory.getSingleton(name) instanceof FactoryBean<?> factory
                && factory.isSingleton()
                && (factory instanceof SmartFactoryBean || !madeProducts.contains(name));
        Object bean = mayMakeProduct ? product(name) : beanFactory.getBean(name);
        if (!point.type().toClass().isInstance(bean) && beanFactory.isFactoryBean(name)) {
            // Since Spring 7 a factory bean may have a product of each of several types.
            return new PointDescriptor(point, point.wanted())
                    .resolveCandidate(name, point.wanted().toClass(), beanFactory);
        }
        return bean;
    }

    /** It goes through Spring's resolution, so that a {@code @Bean} method can ask which injection point it serves. */
    @SuppressWarnings("serial")
    private @Nullable Object create(String name, InjectionPoint point) {
        DependencyDescriptor chosen = new PointDescriptor(point, point.wanted()) {
            @Override
            public Object resolveShortcut(BeanFactory factory) {
                return isSingletonFactoryBean(name) ? product(name) : factory.getBean(name);
            }
        };
        return beanFactory.doResolveDependency(chosen, null, null, null);
    }

    private boolean isSingletonFactoryBean(String name) {
        return beanFactory.containsBeanDefinition(name)
                && beanFactory.getMergedBeanDefinition(name).isSingleton()
                && beanFactory.isFactoryBean(name);
    }

    /** Spring takes its singleton lock for a product and calls no hook first, so we take it, in the way that cannot deadlock. */
    private Object product(String name) {
        Object product = singletonLock.call(() -> beanFactory.getBean(name));
        madeProducts.add(name);
        return product;
    }

    /** Spring finds a collection's elements by nesting into the member's own descriptor, so that is used where it fits. */
    @SuppressWarnings("serial")
    private static DependencyDescriptor descriptorOf(InjectionPoint point) {
        DependencyDescriptor own = point.site().descriptor();
        if (own == null || !own.getResolvableType().equals(point.type())) {
            return new PointDescriptor(point, point.type());
        }
        return new DependencyDescriptor(own) {
            @Override
            public boolean isRequired() {
                return false;
            }
        };
    }

    private static @Nullable Object orNull(@Nullable Object bean) {
        return bean == null || Beans.isNullBean(bean) ? null : bean;
    }
}
