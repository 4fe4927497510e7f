package dev.autoinject.internal.integration.task;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Beans;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Advises every method of a bean whose {@code @Bean} method is marked {@code @InScope}. A lambda can have it in no other way. */
final class BeanMethodScopes {
    /** A method that is marked itself has its advice already. */
    static final Pointcut UNMARKED_METHODS = new StaticMethodMatcherPointcut() {
        @Override
        public boolean matches(Method method, Class<?> type) {
            return !ReflectionUtils.isObjectMethod(method) && ScopeNeed.of(method, type) != ScopeNeed.FRESH;
        }
    };

    private BeanMethodScopes() {}

    /** Returns a bean's {@code @Bean} method, if it is marked. */
    static @Nullable Method markedMethodOf(ConfigurableListableBeanFactory beanFactory, String name) {
        RootBeanDefinition definition =
                beanFactory.containsBeanDefinition(name) ? Beans.definitionOf(beanFactory, name) : null;
        Method method = definition == null ? null : definition.getResolvedFactoryMethod();
        return method != null && ScopeNeed.isMarked(method) ? method : null;
    }

    /** Returns the bean with the advisor outside any that it has already. */
    static Object advise(Object bean, Method beanMethod, Advisor advisor, @Nullable ClassLoader loader) {
        if (bean instanceof Advised advised && !advised.isFrozen()) {
            advised.addAdvisor(0, advisor);
            return bean;
        }
        Class<?> type = bean.getClass();
        Class<?> declared = beanMethod.getReturnType();
        boolean subclass = !Modifier.isFinal(type.getModifiers()) && !type.isHidden() && !type.isSealed();
        Class<?>[] interfaces = Stream.of(ClassUtils.getAllInterfaces(bean))
                .filter(each -> !each.isSealed())
                .toArray(Class<?>[]::new);
        if (!subclass
                && (interfaces.length == 0
                        || !(declared.isInterface()
                                || declared == Object.class
                                || FactoryBean.class.isAssignableFrom(declared)))) {
            throw Finding.error(
                            WiringProblem.Code.UNPROXYABLE,
                            Names.of(beanMethod),
                            "@InScope needs a proxy, but " + Names.simple(type) + " cannot be extended.",
                            "declare an interface of it as the method's return type, or make it a class that is not final.")
                    .toException(List.of());
        }
        ProxyFactory proxy = new ProxyFactory();
        proxy.setTarget(bean);
        proxy.setProxyTargetClass(subclass);
        if (!subclass) {
            proxy.setInterfaces(interfaces);
        }
        proxy.addAdvisor(advisor);
        return proxy.getProxy(subclass && !Hierarchy.isPlatform(type) ? type.getClassLoader() : loader);
    }
}
