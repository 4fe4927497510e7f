package dev.autoinject.internal.integration.aot;

import dev.autoinject.internal.container.ConstructorSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.beans.factory.aot.BeanRegistrationAotContribution;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.aot.BeanRegistrationCode;
import org.springframework.beans.factory.aot.BeanRegistrationCodeFragmentsDecorator;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.javapoet.ClassName;
import org.springframework.javapoet.CodeBlock;
import org.springframework.util.ClassUtils;

/** Writes the library's instance supplier into the generated bean definitions, where Spring would write its own. */
final class ConstructorAotProcessor implements BeanRegistrationAotProcessor {
    @Override
    public @Nullable BeanRegistrationAotContribution processAheadOfTime(RegisteredBean bean) {
        if (!(bean.getMergedBeanDefinition().getInstanceSupplier() instanceof ConstructorSupplier)) {
            return null;
        }
        Class<?> type = ClassUtils.getUserClass(bean.getBeanClass());
        return BeanRegistrationAotContribution.withCustomCodeFragments(
                defaults -> new BeanRegistrationCodeFragmentsDecorator(defaults) {
                    @Override
                    public ClassName getTarget(RegisteredBean registered) {
                        return ClassName.get(type);
                    }

                    @Override
                    public CodeBlock generateInstanceSupplierCode(
                            GenerationContext generation, BeanRegistrationCode code, boolean allowShortcut) {
                        return CodeBlock.of("new $T<>($T.class)", ConstructorSupplier.class, type);
                    }
                });
    }
}
