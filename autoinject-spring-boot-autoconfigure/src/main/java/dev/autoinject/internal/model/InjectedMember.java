package dev.autoinject.internal.model;

import dev.autoinject.Inject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * A field, method or constructor that the library injects.
 *
 * @param member the member, made accessible
 * @param points one request per parameter, or the field's one
 * @param order its turn
 * @param mode how a field is treated
 */
public record InjectedMember(Member member, List<InjectionPoint> points, int order, Mode mode) {
    /** How a field is treated. */
    public enum Mode {
        /** It is set. Methods and constructors have this mode too. */
        ASSIGN,
        /** It is set unless it holds a value. */
        KEEP_EXISTING,
        /** The object it holds is injected. */
        PART
    }

    /** Reads a method or constructor, as a member of a class that may inherit it. */
    public static InjectedMember of(Executable executable, Class<?> owner, Site.Origin origin) {
        Inject inject = executable.getAnnotation(Inject.class);
        List<InjectionPoint> points = new ArrayList<>();
        for (int i = 0; i < executable.getParameterCount(); i++) {
            Inject enclosing = inject;
            if (executable instanceof Constructor && owner.isRecord()) {
                enclosing = onComponent(owner, executable.getParameters()[i], inject);
            }
            points.add(InjectionPoint.read(Site.of(executable, i, owner, origin), enclosing));
        }
        if (origin != Site.Origin.SPRING) {
            executable.trySetAccessible();
        }
        return new InjectedMember(
                executable, List.copyOf(points), inject == null ? Integer.MAX_VALUE : inject.order(), Mode.ASSIGN);
    }

    /** A component's annotation reaches its field, but not the parameter of a constructor that is written out. */
    private static @Nullable Inject onComponent(Class<?> record, Parameter parameter, @Nullable Inject otherwise) {
        Field field = ReflectionUtils.findField(record, parameter.getName());
        return field != null && field.isAnnotationPresent(Inject.class) ? field.getAnnotation(Inject.class) : otherwise;
    }

    public boolean isStatic() {
        return Modifier.isStatic(member.getModifiers());
    }

    InjectedMember assistedAt(List<Integer> positions) {
        List<InjectionPoint> changed = new ArrayList<>(points);
        positions.forEach(i -> changed.set(i, points.get(i).asAssisted()));
        return new InjectedMember(member, List.copyOf(changed), order, mode);
    }
}
