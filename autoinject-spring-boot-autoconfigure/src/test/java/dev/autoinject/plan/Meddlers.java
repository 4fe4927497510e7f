package dev.autoinject.plan;

import dev.autoinject.support.Journal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;

/** Post-processors that the library cannot know. Each does something else to some instances than to the first. */
final class Meddlers {
    static final List<Function<Journal, Meddler>> ALL = List.of(
            Noting::new, Wrapping::new, Stopping::new, Populating::new, Defining::new, Destroying::new, Advising::new);

    private Meddlers() {}

    abstract static class Meddler implements BeanPostProcessor, Ordered {
        private final Map<String, Integer> calls = new HashMap<>();
        private final Journal journal;
        int order;

        Meddler(Journal journal) {
            this.journal = journal;
        }

        /** Notes a call for a generated service, and returns which one it is; 0 for any other bean. */
        int note(String step, Object bean, String name) {
            if (!(bean instanceof Parts.Job)) {
                return 0;
            }
            journal.add(getClass().getSimpleName() + " " + step + " " + name
                    + (AopUtils.isAopProxy(bean) ? " proxied" : ""));
            return calls.merge(step + name, 1, Integer::sum);
        }

        @Override
        public int getOrder() {
            return order;
        }
    }

    static class Noting extends Meddler {

        Noting(Journal journal) {
            super(journal);
        }

        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            note("before", bean, name);
            return bean;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            note("after", bean, name);
            return bean;
        }
    }

    static class Wrapping extends Meddler {

        Wrapping(Journal journal) {
            super(journal);
        }

        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            return note("before", bean, name) == 6 ? wrap(bean) : bean;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return note("after", bean, name) == 4 ? wrap(bean) : bean;
        }

        private static Object wrap(Object bean) {
            ProxyFactory factory = new ProxyFactory(bean);
            factory.addAdvice(marking("wrapped"));
            return factory.getProxy(AopUtils.getTargetClass(bean).getClassLoader());
        }
    }

    static class Stopping extends Meddler {

        Stopping(Journal journal) {
            super(journal);
        }

        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            return note("before", bean, name) == 3 ? null : bean;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return note("after", bean, name) == 5 ? null : bean;
        }
    }

    static class Populating extends Meddler implements InstantiationAwareBeanPostProcessor {

        Populating(Journal journal) {
            super(journal);
        }

        @Override
        public Object postProcessBeforeInstantiation(Class<?> type, String name) {
            note("ahead", Parts.Job.class.isAssignableFrom(type) ? (Parts.Job) () -> "" : type, name);
            return null;
        }

        @Override
        public boolean postProcessAfterInstantiation(Object bean, String name) {
            return note("instantiated", bean, name) != 3;
        }

        @Override
        public PropertyValues postProcessProperties(PropertyValues values, Object bean, String name) {
            int call = note("properties", bean, name);
            if (call == 3 && !name.contains("Layer")) {
                return new MutablePropertyValues(values).add("colour", "blue");
            }
            return call == 4 ? null : values;
        }
    }

    static class Defining extends Meddler implements MergedBeanDefinitionPostProcessor {

        Defining(Journal journal) {
            super(journal);
        }

        @Override
        public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {
            if (type.getSimpleName().matches("Service\\d+")) {
                definition.getPropertyValues().add("colour", "red");
            }
        }
    }

    static class Destroying extends Meddler implements DestructionAwareBeanPostProcessor {

        Destroying(Journal journal) {
            super(journal);
        }

        @Override
        public boolean requiresDestruction(Object bean) {
            return bean.getClass().getSimpleName().matches("Service\\d*[02468]");
        }

        @Override
        public void postProcessBeforeDestruction(Object bean, String name) {
            note("destroyed", bean, name);
        }
    }

    static class Advising extends Meddler {
        private final Advisor shared = new DefaultPointcutAdvisor(marking("shared"));

        Advising(Journal journal) {
            super(journal);
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            int call = note("after", bean, name);
            if (call > 0 && bean instanceof Advised advised) {
                advised.addAdvisor(call == 5 ? new DefaultPointcutAdvisor(marking("own")) : shared);
            }
            return bean;
        }
    }

    private static MethodInterceptor marking(String mark) {
        return call -> call.getMethod().getName().equals("run") ? mark + "(" + call.proceed() + ")" : call.proceed();
    }
}
