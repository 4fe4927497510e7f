package dev.autoinject.choice;

import dev.autoinject.autoconfigure.AutoInjectConfiguration;
import jakarta.annotation.Priority;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.Scope;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.core.annotation.Order;

/** Contexts whose beans are defined in every way that Spring has. One seed gives the same beans with and without us. */
final class RandomBeans {
    private final Random random;
    private final Set<Way> ways;

    enum Way {
        COMPONENT,
        EXACT_METHOD,
        INTERFACE_METHOD,
        OBJECT_METHOD,
        NULL_METHOD,
        SUPPLIER,
        TYPED_FACTORY,
        UNTYPED_FACTORY,
        CLASS_PROXY,
        INTERFACE_PROXY,
        INACTIVE_SCOPE,
        MANUAL,
        WHOLE_LIST
    }

    public interface Part<T> {
        String id();
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Qualifier
    @interface Special {}

    public static class Named<T> implements Part<T> {
        private String id = "";

        public void setId(String id) {
            this.id = id;
        }

        @Override
        public String id() {
            return id;
        }
    }

    public static class Text extends Named<String> {}

    @Order(5)
    public static class Count extends Named<Integer> {}

    @Special
    public static class Marked extends Named<String> {}

    @Priority(1)
    public static class Urgent extends Named<String> {}

    @Priority(2)
    public static class Soon extends Named<Integer> {}

    private static final List<Class<? extends Named<?>>> CLASSES =
            List.of(Text.class, Count.class, Marked.class, Urgent.class, Soon.class);

    public static class Methods {
        public static Text exact(Class<?> type, String id) {
            return (Text) make(Text.class, id);
        }

        public static Part<?> byInterface(Class<?> type, String id) {
            return make(type, id);
        }

        public static Object asObject(Class<?> type, String id) {
            return make(type, id);
        }

        public static Part<String> nothing(Class<?> type, String id) {
            return null;
        }

        public static List<Part<?>> whole(Class<?> type, String id) {
            return List.of(make(type, "in " + id));
        }
    }

    public static class Untyped<T> implements FactoryBean<T> {
        private final Class<T> type;
        private final String id;

        public Untyped(Class<T> type, String id) {
            this.type = type;
            this.id = id;
        }

        @Override
        public T getObject() {
            return type.cast(make(type, id));
        }

        @Override
        public Class<?> getObjectType() {
            return type;
        }
    }

    public static class Typed extends Untyped<Text> {
        public Typed(Class<?> type, String id) {
            super(Text.class, id);
        }
    }

    private static final class Inactive extends SimpleThreadScope {
        @Override
        public Object get(String name, ObjectFactory<?> factory) {
            throw new IllegalStateException("No request");
        }
    }

    private RandomBeans(long seed, Set<Way> ways) {
        this.random = new Random(seed * 7919 + 13);
        this.ways = ways;
    }

    /** Returns a context that has not been refreshed, and adds the ways that it uses to a set. */
    static GenericApplicationContext context(long seed, boolean withLibrary, Set<Way> ways) {
        RandomBeans beans = new RandomBeans(seed, ways);
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        if (beans.random.nextInt(4) == 0) {
            AnnotationConfigApplicationContext parent = new AnnotationConfigApplicationContext();
            beans.fill(parent, 2);
            parent.refresh();
            context.setParent(parent);
        }
        if (withLibrary) {
            context.register(AutoInjectConfiguration.class);
        }
        beans.fill(context, 4);
        return context;
    }

    private void fill(GenericApplicationContext context, int most) {
        Scope active = new SimpleThreadScope();
        context.getBeanFactory().registerScope("active", active);
        context.getBeanFactory().registerScope("inactive", new Inactive());
        List<String> names = new ArrayList<>(List.of("wanted", "chosen", "a", "b", "c", "d", "e", "f"));
        Collections.shuffle(names, random);
        for (int i = random.nextInt(most + 1); i > 0; i--) {
            String name = names.remove(0);
            define(context, name, name + most);
            if (random.nextInt(5) == 0) {
                context.registerAlias(name, names.remove(0));
            }
        }
    }

    private void define(GenericApplicationContext context, String name, String id) {
        Class<?> type = CLASSES.get(random.nextInt(CLASSES.size()));
        Way way = Way.values()[random.nextInt(Way.values().length)];
        ways.add(way);
        // Spring mistakes a manual singleton for the parent's bean of its name.
        if (way == Way.MANUAL && !context.getBeanFactory().containsBean(name)) {
            context.getBeanFactory().registerSingleton(name, make(type, id));
            return;
        }
        RootBeanDefinition definition = definitionOf(way, type, id);
        definition.setPrimary(random.nextInt(6) == 0);
        definition.setFallback(random.nextInt(6) == 0);
        definition.setDefaultCandidate(random.nextInt(8) > 0);
        definition.setAutowireCandidate(random.nextInt(10) > 0);
        definition.setLazyInit(random.nextInt(4) == 0);
        BeanDefinitionHolder holder = new BeanDefinitionHolder(definition, name);
        if (way == Way.CLASS_PROXY || way == Way.INTERFACE_PROXY) {
            definition.setScope("active");
            holder = ScopedProxyUtils.createScopedProxy(holder, context, way == Way.CLASS_PROXY);
        } else if (way == Way.INACTIVE_SCOPE) {
            definition.setScope("inactive");
        } else if (random.nextInt(8) == 0) {
            definition.setScope(BeanDefinition.SCOPE_PROTOTYPE);
        }
        context.registerBeanDefinition(name, holder.getBeanDefinition());
    }

    private static RootBeanDefinition definitionOf(Way way, Class<?> type, String id) {
        RootBeanDefinition definition = switch (way) {
            case EXACT_METHOD -> method("exact");
            case INTERFACE_METHOD -> method("byInterface");
            case OBJECT_METHOD -> method("asObject");
            case NULL_METHOD -> method("nothing");
            case WHOLE_LIST -> method("whole");
            case TYPED_FACTORY -> new RootBeanDefinition(Typed.class);
            case UNTYPED_FACTORY -> new RootBeanDefinition(Untyped.class);
            case SUPPLIER -> new RootBeanDefinition(Part.class, () -> make(type, id));
            default -> new RootBeanDefinition(type);
        };
        if (definition.getBeanClass() == type) {
            definition.getPropertyValues().add("id", id);
        } else if (way != Way.SUPPLIER) {
            definition.getConstructorArgumentValues().addIndexedArgumentValue(0, type);
            definition.getConstructorArgumentValues().addIndexedArgumentValue(1, id);
        }
        return definition;
    }

    private static RootBeanDefinition method(String name) {
        RootBeanDefinition definition = new RootBeanDefinition(Methods.class);
        definition.setUniqueFactoryMethodName(name);
        return definition;
    }

    private static Named<?> make(Class<?> type, String id) {
        Named<?> part = (Named<?>) BeanUtils.instantiateClass(type);
        part.setId(id);
        return part;
    }
}
