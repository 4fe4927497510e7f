package dev.autoinject.internal.integration.aot;

import dev.autoinject.internal.container.ConstructorSupplier;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.reliance.Reliance;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.generate.MethodReference;
import org.springframework.beans.factory.aot.BeanRegistrationAotContribution;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.aot.BeanRegistrationCode;
import org.springframework.beans.factory.aot.BeanRegistrationCodeFragmentsDecorator;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.javapoet.ClassName;
import org.springframework.javapoet.CodeBlock;

/** Keeps generated code from the members that Spring leaves alone without AOT: a record's, and those that we inject. */
final class MembersAotProcessor implements BeanRegistrationAotProcessor {
    private static final Pattern INJECTS = Pattern.compile("__.*(Autowiring|PersistenceInjection)\\d*::");
    private static final Pattern AUTOWIRES = Pattern.compile("__.*(?<!Resource)Autowiring\\d*::");

    @Override
    public @Nullable BeanRegistrationAotContribution processAheadOfTime(RegisteredBean bean) {
        if (!(bean.getBeanFactory().getSingleton(Container.NAME) instanceof Container container)) {
            return null;
        }
        Class<?> type = bean.getBeanClass();
        if (type.isRecord() && bean.getMergedBeanDefinition().getInstanceSupplier() instanceof ConstructorSupplier) {
            return changeSteps(
                    steps -> steps.stream().filter(step -> !is(step, INJECTS)).toList());
        }
        if (container.resolution().models().of(type).mixed().stream().allMatch(MembersAotProcessor::isStatic)) {
            return null;
        }
        Reliance.GENERATED_INJECTION.require();
        return changeSteps(steps -> {
            if (!type.isRecord() && steps.stream().noneMatch(step -> is(step, AUTOWIRES))) {
                throw Reliance.GENERATED_INJECTION.broken(
                        "the name of the generated class that autowires " + type.getName());
            }
            return steps.stream()
                    .map(step -> is(step, AUTOWIRES) ? new Unclaimed() : step)
                    .toList();
        });
    }

    private static boolean isStatic(Member member) {
        return Modifier.isStatic(member.getModifiers());
    }

    private static boolean is(MethodReference step, Pattern name) {
        return name.matcher(step.toCodeBlock().toString()).find();
    }

    private static BeanRegistrationAotContribution changeSteps(UnaryOperator<List<MethodReference>> change) {
        return BeanRegistrationAotContribution.withCustomCodeFragments(
                defaults -> new BeanRegistrationCodeFragmentsDecorator(defaults) {
                    @Override
                    public CodeBlock generateSetBeanInstanceSupplierCode(
                            GenerationContext generation,
                            BeanRegistrationCode code,
                            CodeBlock supplier,
                            List<MethodReference> steps) {
                        return super.generateSetBeanInstanceSupplierCode(
                                generation, code, supplier, change.apply(steps));
                    }
                });
    }

    private static final class Unclaimed implements MethodReference {
        @Override
        public CodeBlock toCodeBlock() {
            return CodeBlock.of("new $T<>()", UnclaimedAutowiring.class);
        }

        @Override
        public CodeBlock toInvokeCodeBlock(ArgumentCodeGenerator arguments, @Nullable ClassName target) {
            throw Reliance.GENERATED_INJECTION.broken(
                    "generated code passing on a bean's injection steps as functions");
        }
    }
}
