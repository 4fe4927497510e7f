package dev.autoinject.internal.spring;

import dev.autoinject.internal.model.SpringInternals;
import java.lang.reflect.Field;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.core.NativeDetector;
import org.springframework.util.ReflectionUtils;

/** The arguments of a call of {@code getBean}. Spring tells a scope of them only by closing over them. */
final class GetBeanArguments {
    private GetBeanArguments() {}

    /** Returns the arguments that a scope's object factory holds, or {@code null} if the call had none. */
    static @Nullable Object @Nullable [] of(ObjectFactory<?> factory) {
        for (Field field : factory.getClass().getDeclaredFields()) {
            if (field.getType() == Object[].class && field.trySetAccessible()) {
                return (Object[]) ReflectionUtils.getField(field, factory);
            }
        }
        throw SpringInternals.changed("the object factory that a scope is given holding the arguments of getBean");
    }

    /** Stops start-up if that no longer works. A native image hides a lambda's fields, so there only such a call fails. */
    static void verify() {
        if (NativeDetector.inNativeImage()) {
            return;
        }
        DefaultListableBeanFactory scratch = new DefaultListableBeanFactory();
        scratch.registerScope("probe", new SimpleThreadScope() {
            @Override
            public Object get(String name, ObjectFactory<?> factory) {
                return Arrays.toString(of(factory));
            }
        });
        RootBeanDefinition probe = new RootBeanDefinition(String.class);
        probe.setScope("probe");
        scratch.registerBeanDefinition("probe", probe);
        if (!scratch.getBean("probe", "argument").equals("[argument]")) {
            throw SpringInternals.changed(
                    "the one array that a scope's object factory holds being the arguments of getBean");
        }
    }
}
