package dev.autoinject.internal.validation;

import dev.autoinject.Service;
import dev.autoinject.WiringProblem.Code;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.SpringAnnotations;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Catalog;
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
record PointcutRule(Catalog catalog, CandidateResolver resolver, ConfigurableListableBeanFactory beanFactory)
        implements Rule {
    private static final String ASPECTJ = "org.aspectj.lang.annotation";
    private static final Set<String> ASPECT = Set.of(ASPECTJ + ".Aspect");
    private static final String SPRINGS = "org.springframework.stereotype.Service";
    private static final Pattern STEREOTYPES = Pattern.compile("org\\.springframework\\.stereotype\\.\\.?\\*(?!\\w)");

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
        for (Candidate bean : unmatched.isEmpty() ? List.<Candidate>of() : resolver.assignableTo(Object.class)) {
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
        for (Method advice : Hierarchy.methods(aspect)) {
            Map<String, String> own = new TreeMap<>();
            if (isAdvice(advice)) {
                collect(advice, aspect, own);
            }
            String whole = String.join(" ", own.values());
            if (!names(whole, Service.class.getName())) {
                expressions.putAll(own);
            } else if (!namesSprings(whole)) {
                // Our services have advice of their own.
                return;
            }
        }
        expressions.forEach((location, expression) -> {
            if (namesSprings(expression)) {
                report.accept(Finding.warning(
                        Code.UNMATCHED_POINTCUT,
                        location,
                        "This pointcut names Spring's @Service, which services such as " + example + " do not carry.",
                        "name " + Service.class.getName() + " too, as in (within(@" + SPRINGS + " *) || within(@"
                                + Service.class.getName() + " *))."));
            }
        });
    }

    private static boolean isAdvice(Method method) {
        return Arrays.stream(method.getDeclaredAnnotations())
                .map(Annotation::annotationType)
                .anyMatch(type -> type.getPackageName().equals(ASPECTJ)
                        && !type.getSimpleName().equals("Pointcut"));
    }

    private static boolean namesSprings(String expression) {
        return names(expression, SPRINGS) || STEREOTYPES.matcher(expression).find();
    }

    private static boolean names(String expression, String annotation) {
        return Pattern.compile(Pattern.quote(annotation) + "(?![\\w.])")
                .matcher(expression)
                .find();
    }

    /** Adds a method's expression, and those of the pointcuts that it refers to. */
    private static void collect(Method method, Class<?> owner, Map<String, String> expressions) {
        String expression = expressionOf(method);
        if (expression.isEmpty() || expressions.putIfAbsent(Names.of(method), expression) != null) {
            return;
        }
        Matcher reference = Pattern.compile("(?:([\\w.$]+)\\.)?(\\w+)\\(").matcher(expression);
        while (reference.find()) {
            String name = reference.group(2);
            for (Class<?> type : classesNamed(reference.group(1), owner, method.getDeclaringClass())) {
                Hierarchy.methods(type).stream()
                        .filter(other -> other.getName().equals(name) && !isAdvice(other))
                        .forEach(other -> collect(other, type, expressions));
            }
        }
    }

    /** A reference without a class is to a pointcut of the owner, which may have inherited the referring method. */
    private static List<Class<?>> classesNamed(@Nullable String name, Class<?> owner, Class<?> declaring) {
        if (name == null) {
            return List.of(owner);
        }
        return Stream.of(name, declaring.getPackageName() + "." + name)
                .filter(className -> ClassUtils.isPresent(className, declaring.getClassLoader()))
                .<Class<?>>map(className -> ClassUtils.resolveClassName(className, declaring.getClassLoader()))
                .toList();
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
