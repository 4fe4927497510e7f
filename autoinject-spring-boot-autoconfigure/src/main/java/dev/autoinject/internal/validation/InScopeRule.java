package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ScopeNeed;
import dev.autoinject.internal.model.ScopeValueTypes;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Resolution;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** {@code @InScope} is advice, so a proxy must be able to reach the method. */
record InScopeRule(Resolution resolution) implements Rule {
    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        for (Node node : graph.nodes()) {
            if (node.isChecked() && resolution.models().of(node.bean().type()).inScope()) {
                checkClass(resolution.models().of(node.bean().type()).type(), finding -> report.accept(node, finding));
            }
        }
    }

    private void checkClass(Class<?> type, Consumer<Finding> report) {
        if (!ScopeNeed.isMarked(type)
                && Stream.of(ReflectionUtils.getAllDeclaredMethods(type)).noneMatch(ScopeNeed::marksItsCalls)) {
            return;
        }
        Wording.Obstacle obstacle = obstacleIn(type);
        if (obstacle != null) {
            report.accept(Finding.error(
                    WiringProblem.Code.UNPROXYABLE,
                    type.getName(),
                    "@InScope needs a proxy, but " + obstacle.reason() + ".",
                    obstacle.remedy() + "."));
        }
        Hierarchy.methods(type).stream()
                .filter(method -> ScopeNeed.marksItsCalls(method)
                        && (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) != 0)
                .forEach(method -> report.accept(Finding.invalid(
                        Names.of(method),
                        "@InScope cannot apply to a private or static method.",
                        "make it an instance method that other beans can call.")));
        for (Method method : Hierarchy.methods(type)) {
            List<Class<?>> values = Stream.of(method.getParameterTypes())
                    .<Class<?>>map(ScopeValueTypes::of)
                    .filter(Objects::nonNull)
                    .toList();
            values.stream()
                    .filter(value -> Collections.frequency(values, value) > 1 && ScopeNeed.marksItsCalls(method))
                    .findFirst()
                    .ifPresent(
                            value -> report.accept(ValueWording.twoArguments(Names.of(method), Names.simple(value))));
        }
    }

    /**
     * Like Spring's own advice, it can live with final methods that it need not reach. That includes those that a marked
     * class inherits, which may be generated code.
     */
    private Wording.@Nullable Obstacle obstacleIn(Class<?> type) {
        if (Modifier.isFinal(type.getModifiers()) || type.isSealed()) {
            return resolution.models().proxyOf(type).obstacle();
        }
        return Hierarchy.methods(type).stream()
                .filter(method -> (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0)
                .filter(method -> Modifier.isFinal(method.getModifiers()) || isOutOfReach(method, type))
                .filter(method -> ScopeNeed.marksItsCalls(method) || ScopeNeed.isMarked(method.getDeclaringClass()))
                .map(method -> Names.simple(method.getDeclaringClass()) + "." + method.getName())
                .sorted()
                .findFirst()
                .map(name -> new Wording.Obstacle(
                        "no proxy can override " + name + "()", "make " + name + "() public and not final"))
                .orElse(null);
    }

    private static boolean isOutOfReach(Method method, Class<?> type) {
        return (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0
                && !method.getDeclaringClass().getPackageName().equals(type.getPackageName());
    }
}
