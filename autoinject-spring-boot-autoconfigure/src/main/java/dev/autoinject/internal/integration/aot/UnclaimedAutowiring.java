package dev.autoinject.internal.integration.aot;

import dev.autoinject.internal.container.Container;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.function.ThrowingBiFunction;

/**
 * Injects a bean's {@code @Autowired} members, except those that also have our {@code @Inject}. Generated code calls it in
 * place of Spring's own step, which would inject those a second time.
 *
 * @param <T> the bean's class
 */
public final class UnclaimedAutowiring<T> implements ThrowingBiFunction<RegisteredBean, T, T> {
    private volatile @Nullable AutowiredAnnotationBeanPostProcessor processor;

    public UnclaimedAutowiring() {}

    @Override
    public T applyWithException(RegisteredBean bean, T instance) {
        AutowiredAnnotationBeanPostProcessor autowiring = processor;
        if (autowiring == null) {
            autowiring = new AutowiredAnnotationBeanPostProcessor();
            autowiring.setBeanFactory(bean.getBeanFactory());
            processor = autowiring;
        }
        Class<?> type = instance.getClass();
        RootBeanDefinition claims = new RootBeanDefinition(type);
        Container.of(bean.getBeanFactory())
                .resolution()
                .models()
                .of(type)
                .mixed()
                .forEach(claims::registerExternallyManagedConfigMember);
        autowiring.postProcessMergedBeanDefinition(claims, type, bean.getBeanName());
        autowiring.postProcessProperties(
                bean.getMergedBeanDefinition().getPropertyValues(), instance, bean.getBeanName());
        return instance;
    }
}
