package dev.autoinject.internal.validation;

import dev.autoinject.Service;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.SpringAnnotations;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Catalog;
import dev.autoinject.internal.resolution.Selector;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;

/** An aspect that picks its targets by Spring's {@code @Service} loses each class that changes to ours. */
record PointcutRule(Catalog catalog, Selector selector, ConfigurableListableBeanFactory beanFactory) implements Rule {
    private static final String ASPECTJ = "org.aspectj.lang.annotation";
    private static final Set<String> ASPECT = Set.of(ASPECTJ + ".Aspect");
    private static final String SPRINGS = "org.springframework.stereotype.Service";

    @Override
    public void check(Graph graph, BiConsumer<@Nullable Node, Finding> report) {
        if (catalog.services().isEmpty()
                || !ClassUtils.isPresent(ASPECTJ + ".Aspect", beanFactory.getBeanClassLoader())) {
            return;
        }
        List<String> unmatched = catalog.services().stream()
                .filter(service -> service.kind() == ServiceDefinition.Kind.DECLARED
                        && !service.type().isAnnotationPresent(org.springframework.stereotype.Service.class))
                .limit(1)
                .map(service -> Names.simple(service.type()))
                .toList();
        for (Candidate bean : unmatched.isEmpty() ? List.<Candidate>of() : selector.assignableTo(Object.class)) {
            Class<?> type = ClassUtils.getUserClass(bean.type());
            Rule.unlessUnreadable(type, () -> {
                if (SpringAnnotations.has(type, ASPECT)) {
                    checkAspect(type, unmatched.get(0), finding -> report.accept(null, finding));
                }
            });
        }
    }

    private static void checkAspect(Class<?> aspect, String example, Consumer<Finding> report) {
        Map<String, String> expressions = new TreeMap<>();
        Hierarchy.methods(aspect).forEach(method -> collect(method, expressions));
        if (expressions.values().stream().anyMatch(expression -> names(expression, Service.class.getName()))) {
            return;
        }
        expressions.forEach((location, expression) -> {
            if (names(expression, SPRINGS)) {
                report.accept(Finding.warning(
                        Code.UNMATCHED_POINTCUT,
                        location,
                        "This pointcut names Spring's @Service, which services such as " + example + " do not carry.",
                        "name " + Service.class.getName() + " too, as in (within(@" + SPRINGS + " *) || within(@"
                                + Service.class.getName() + " *))."));
            }
        });
    }

    private static boolean names(String expression, String annotation) {
        return Pattern.compile(Pattern.quote(annotation) + "(?![\\w.])")
                .matcher(expression)
                .find();
    }

    /** Adds a method's expression, and those of the other classes' pointcuts that it refers to. */
    private static void collect(Method method, Map<String, String> expressions) {
        String expression = expressionOf(method);
        if (expression.isEmpty() || expressions.putIfAbsent(Names.of(method), expression) != null) {
            return;
        }
        Class<?> owner = method.getDeclaringClass();
        Matcher reference = Pattern.compile("([\\w.$]+)\\.(\\w+)\\(").matcher(expression);
        while (reference.find()) {
            String name = reference.group(2);
            Stream.of(reference.group(1), owner.getPackageName() + "." + reference.group(1))
                    .filter(className -> ClassUtils.isPresent(className, owner.getClassLoader()))
                    .flatMap(className ->
                            Hierarchy.methods(ClassUtils.resolveClassName(className, owner.getClassLoader())).stream())
                    .filter(other -> other.getName().equals(name))
                    .forEach(other -> collect(other, expressions));
        }
    }

    /** The parameters' types count too, since an expression can name an annotation by binding it. */
    private static String expressionOf(Method method) {
        for (Annotation annotation : method.getDeclaredAnnotations()) {
            if (annotation.annotationType().getPackageName().equals(ASPECTJ)
                    && AnnotationUtils.getValue(annotation) instanceof String value) {
                return value + " " + Objects.toString(AnnotationUtils.getValue(annotation, "pointcut"), "") + " "
                        + Arrays.toString(method.getParameterTypes());
            }
        }
        return "";
    }
}
