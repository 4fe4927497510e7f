package dev.autoinject.internal.model;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Member;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.ResolvableType;

/** The injection points of a generic class as they are with given type arguments. */
final class GenericPoints {
    private final Class<?> type;
    private final Map<Type, Type> open;
    private final Map<Type, Type> closed;

    GenericPoints(Class<?> type, List<Type> arguments) {
        this.type = type;
        this.open = Types.bindingsOf(type, List.of());
        this.closed = Types.bindingsOf(type, arguments);
    }

    boolean asksForArguments(InjectionPoint point) {
        DependencyDescriptor descriptor = Objects.requireNonNull(point.site().descriptor());
        if (point.isAssisted()
                || point.name() != null
                || SpringAnnotations.qualifiesOrSupplies(descriptor.getAnnotations())) {
            return false;
        }
        Type written = Types.substitute(point.site().writtenType(), open);
        return written == ResolvableType.class
                || (written instanceof ParameterizedType parameterized
                        && parameterized.getRawType() == Class.class
                        && isOwnVariable(parameterized.getActualTypeArguments()[0]));
    }

    boolean dependsOnArguments(InjectionPoint point) {
        return asksForArguments(point)
                || Types.within(Types.substitute(point.site().writtenType(), open))
                        .anyMatch(this::isOwnVariable);
    }

    private boolean isOwnVariable(Type candidate) {
        return candidate instanceof TypeVariable<?> variable && variable.getGenericDeclaration() == type;
    }

    /** Spring would resolve its own points against the bare class, so the library takes over those that this changes. */
    ClassModel close(ClassModel model) {
        Map<Member, List<InjectionPoint>> springs = model.springPoints().stream()
                .collect(Collectors.groupingBy(
                        point -> Objects.requireNonNull(point.site().descriptor())
                                .getMember(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<InjectedMember> members = new ArrayList<>();
        List<InjectionPoint> left = new ArrayList<>();
        List<Member> claimed = new ArrayList<>(model.mixed());
        springs.forEach((member, points) -> {
            if (points.stream().anyMatch(this::dependsOnArguments)) {
                ((AccessibleObject) member).trySetAccessible();
                members.add(close(new InjectedMember(member, points, Integer.MIN_VALUE, InjectedMember.Mode.ASSIGN)));
                claimed.add(member);
            } else {
                left.addAll(points);
            }
        });
        model.members().forEach(member -> members.add(close(member)));
        return new ClassModel(
                type,
                model.constructor(),
                List.copyOf(members),
                model.statics(),
                List.copyOf(left),
                model.callPoints(),
                List.copyOf(claimed),
                model.inScope(),
                model.findings());
    }

    InjectedMember close(InjectedMember member) {
        return new InjectedMember(
                member.member(), member.points().stream().map(this::close).toList(), member.order(), member.mode());
    }

    InjectionPoint close(InjectionPoint point) {
        if (!dependsOnArguments(point)) {
            return point;
        }
        ResolvableType actual = Types.toResolvable(Types.substitute(point.site().writtenType(), closed));
        if (!asksForArguments(point)) {
            return point.withType(actual);
        }
        return point.asConstant(
                actual.toClass() == Class.class
                        ? actual.getGeneric(0).toClass()
                        : Types.toResolvable(Types.as(type, closed)));
    }
}
