package dev.autoinject.internal.model;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.ValueWording;
import dev.autoinject.internal.problem.Wording;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Finds the injection points that cannot work as declared. */
public final class PointChecks {
    private static final String REQUEST_BINDINGS = "org.springframework.web.bind.annotation";

    private PointChecks() {}

    /** Returns what is wrong with these points. */
    public static List<Finding> of(List<InjectionPoint> points) {
        List<Finding> findings = new ArrayList<>(0);
        for (InjectionPoint point : points) {
            Finding finding = point.isAssisted() || point.constant() != null ? null : check(point);
            if (finding != null) {
                findings.add(finding);
            }
        }
        return findings;
    }

    static Finding mixed(Member member) {
        return Finding.error(
                        WiringProblem.Code.MIXED_ANNOTATIONS,
                        Names.of(member),
                        "It has our @Inject beside @Autowired or Jakarta's @Inject. It is injected once, by ours.",
                        "remove the other annotation.")
                .as(WiringProblem.Severity.WARNING);
    }

    private static @Nullable Finding check(InjectionPoint point) {
        Class<?> element = point.element().toClass();
        Class<?> wanted = point.wanted().toClass();
        Class<?> fallback = point.fallback();
        Finding ofValue = checkValue(point);
        if (ofValue != null) {
            return ofValue;
        }
        if (fallback != null
                && (!element.isAssignableFrom(fallback)
                        || Modifier.isAbstract(fallback.getModifiers())
                        || !argumentsFit(point.element(), fallback))) {
            return Wording.doesNotFit(
                    point.site().location(), "fallback", Names.simple(fallback), Names.simple(point.element()));
        }
        if (!element.isAssignableFrom(wanted)
                && !wanted.isAssignableFrom(element)
                && !element.isInterface()
                && !wanted.isInterface()) {
            return Finding.invalid(
                    point.site().location(),
                    "No " + Names.simple(wanted) + " can be assigned to a " + Names.simple(element) + ".",
                    "set type to a supertype or subtype of " + Names.simple(element) + ".");
        }
        if (point.shape() == Shape.LAZY
                && Modifier.isFinal(point.type().toClass().getModifiers())) {
            return Finding.invalid(
                    point.site().location(),
                    "@Lazy needs a proxy, and " + Names.simple(point.type()) + " is final.",
                    "inject ObjectProvider<" + Names.simple(point.type()) + "> instead.");
        }
        return point.core().shape() == Shape.BROADCAST ? checkBroadcast(point, element) : checkRequestBinding(point);
    }

    /** Returns what is wrong with a point that takes a scope value, whoever resolves it. */
    public static @Nullable Finding checkValue(InjectionPoint point) {
        if (point.valueType() == null) {
            boolean reactive = point.site().origin() == Site.Origin.DECLARED
                    && HandlerParameters.isReactiveValue(point.type())
                    && point.site().descriptor() != null
                    && point.site().descriptor().getMember() instanceof Method method
                    && HandlerParameters.isHandler(method);
            return reactive
                    ? ValueWording.reactive(
                            point.site().location(), Names.simple(point.type().getGeneric(0)))
                    : null;
        }
        String location = point.site().location();
        String value = Names.simple(point.wanted());
        List<Class<?>> types = ScopeValueTypes.allOf(point.wanted().toClass());
        if (types.size() > 1) {
            return ValueWording.severalTypes(
                    location, value, types.stream().map(Names::simple).toList());
        }
        if (point.fallback() != null) {
            return ValueWording.fallback(location, value);
        }
        return point.shape() == Shape.LAZY ? ValueWording.lazy(location, value) : null;
    }

    private static boolean argumentsFit(ResolvableType wanted, Class<?> given) {
        return wanted.hasUnresolvableGenerics() || wanted.isAssignableFromResolvedPart(ResolvableType.forClass(given));
    }

    private static @Nullable Finding checkBroadcast(InjectionPoint point, Class<?> type) {
        if (!type.isInterface()) {
            return Wording.broadcastOfClass(point.site().location(), Names.simple(type));
        }
        return Arrays.stream(type.getMethods())
                .filter(method -> method.getReturnType() != void.class
                        && !Modifier.isStatic(method.getModifiers())
                        && !ReflectionUtils.isObjectMethod(method))
                .map(Method::getName)
                .sorted()
                .findFirst()
                .map(method -> Wording.broadcastWithResult(point.site().location(), Names.simple(type), method))
                .orElse(null);
    }

    private static @Nullable Finding checkRequestBinding(InjectionPoint point) {
        for (Annotation annotation :
                Objects.requireNonNull(point.site().descriptor()).getAnnotations()) {
            if (annotation.annotationType().getPackageName().equals(REQUEST_BINDINGS)) {
                return Finding.invalid(
                        point.site().location(),
                        "Request data is never bound to an @Inject parameter.",
                        "remove @" + annotation.annotationType().getSimpleName() + " or @Inject.");
            }
        }
        return null;
    }
}
