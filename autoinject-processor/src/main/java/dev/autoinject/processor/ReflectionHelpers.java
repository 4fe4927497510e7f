package dev.autoinject.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeVariableName;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;

/** The private methods by which a factory reaches the members that it cannot name. */
final class ReflectionHelpers {
    private static final String STALE = " is not as it was when this factory was generated; compile again";

    private ReflectionHelpers() {}

    static List<MethodSpec> neededBy(FactoryPlan plan) {
        List<MethodSpec> helpers = new ArrayList<>();
        ClassName created = ClassName.get(plan.type());
        if (plan.steps().anyMatch(FactoryWriter::setsByReflection)) {
            helpers.add(set(created));
        }
        if (plan.steps().anyMatch(step -> !step.direct() && step.member().getKind() != ElementKind.FIELD)) {
            helpers.add(call(created));
            helpers.add(rethrow());
        }
        return helpers;
    }

    private static MethodSpec.Builder helper(String name, String member) {
        return MethodSpec.methodBuilder(name)
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
                .addParameter(Object.class, "target")
                .addParameter(String.class, "owner")
                .addParameter(String.class, member);
    }

    private static MethodSpec set(ClassName created) {
        return helper("set", "name")
                .addParameter(Object.class, "value")
                .addParameter(boolean.class, "keepExisting")
                .beginControlFlow("try")
                .addStatement(
                        "$T field = Class.forName(owner, false, $T.class.getClassLoader()).getDeclaredField(name)",
                        Field.class,
                        created)
                .addStatement("field.setAccessible(true)")
                .addStatement("Object unset = $1T.get($1T.newInstance(field.getType(), 1), 0)", Array.class)
                .beginControlFlow("if (!keepExisting || $T.equals(unset, field.get(target)))", Objects.class)
                .addStatement("field.set(target, value)")
                .endControlFlow()
                .nextControlFlow("catch (ReflectiveOperationException failure)")
                .addStatement("throw new IllegalStateException(owner + \".\" + name + $S, failure)", STALE)
                .endControlFlow()
                .build();
    }

    private static MethodSpec call(ClassName created) {
        return helper("call", "signature")
                .addParameter(Object[].class, "arguments")
                .returns(Object.class)
                .beginControlFlow("try")
                .addStatement("Class<?> type = Class.forName(owner, false, $T.class.getClassLoader())", created)
                .beginControlFlow(
                        "for ($T each : target == null ? type.getDeclaredConstructors() : type.getDeclaredMethods())",
                        Executable.class)
                .addStatement(
                        "$1T found = new $1T(\",\", (target == null ? \"<init>\" : each.getName()) + \"(\", \")\")",
                        StringJoiner.class)
                .beginControlFlow("for (Class<?> parameter : each.getParameterTypes())")
                .addStatement("found.add(parameter.getTypeName())")
                .endControlFlow()
                .beginControlFlow("if (!each.isSynthetic() && found.toString().equals(signature))")
                .addStatement("each.setAccessible(true)")
                .addStatement(
                        "return target == null ? (($T<?>) each).newInstance(arguments) : (($T) each).invoke(target, arguments)",
                        Constructor.class,
                        Method.class)
                .endControlFlow()
                .endControlFlow()
                .addStatement("throw new NoSuchMethodException(signature)")
                .nextControlFlow("catch ($T thrown)", InvocationTargetException.class)
                .addStatement("throw rethrow(thrown.getCause())")
                .nextControlFlow("catch (ReflectiveOperationException failure)")
                .addStatement("throw new IllegalStateException(owner + \".\" + signature + $S, failure)", STALE)
                .endControlFlow()
                .build();
    }

    private static MethodSpec rethrow() {
        TypeVariableName thrown = TypeVariableName.get("X", Throwable.class);
        return MethodSpec.methodBuilder("rethrow")
                .addJavadoc("Lets a checked exception through unchanged; create declares it.\n")
                .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
                .addTypeVariable(thrown)
                .returns(RuntimeException.class)
                .addParameter(Throwable.class, "failure")
                .addException(thrown)
                .addStatement("throw ($T) failure", thrown)
                .build();
    }
}
