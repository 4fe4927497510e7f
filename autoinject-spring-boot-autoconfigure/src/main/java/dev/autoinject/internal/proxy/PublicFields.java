package dev.autoinject.internal.proxy;

import dev.autoinject.internal.model.Names;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.Advised;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Lets expressions and templates read a service's public fields through a generated class. They prefer a getter to a
 * field, and would otherwise read the generated class's own field, which is empty. There are no setters, since data
 * binding would then write fields that it cannot write on the instance.
 */
final class PublicFields {
    /** What stands for each field on the instance: the field, or a getter that the generated class lacks. */
    private final Map<String, Member> sources = new TreeMap<>();

    private final List<Accessor> accessors = new ArrayList<>();

    /** A method to generate. */
    record Accessor(String name, Class<?> type, String field) {}

    /** Plans the accessors of a class that extends {@code superclass} and forwards these methods. */
    PublicFields(Class<?> service, Class<?> superclass, Method[] forwarded) {
        Map<String, Field> fields = new TreeMap<>();
        for (Field field : service.getFields()) {
            fields.merge(field.getName(), field, PublicFields::hiding);
        }
        fields.values().removeIf(field -> Modifier.isStatic(field.getModifiers()));
        for (Field field : fields.values()) {
            String name = field.getName();
            if (getter(name, Stream.concat(Arrays.stream(forwarded), Arrays.stream(superclass.getMethods())))
                    .isEmpty()) {
                Method getter =
                        getter(name, Arrays.stream(service.getMethods())).orElse(null);
                sources.put(name, getter == null ? field : getter);
            }
        }
        for (String name : sources.keySet()) {
            // Two fields that differ in their first letter's case can be told apart only by their plain names.
            if (fields.keySet().stream()
                            .filter(other -> suffix(other).equals(suffix(name)))
                            .count()
                    == 1) {
                add("get" + suffix(name), name, forwarded);
            }
        }
        // Some template engines spell getters in another way, but take a method of the field's own name.
        sources.keySet().forEach(name -> add(name, name, forwarded));
    }

    private static Field hiding(Field one, Field other) {
        return one.getDeclaringClass().isAssignableFrom(other.getDeclaringClass()) ? other : one;
    }

    /** JavaBeans and SpEL both spell the getter of {@code xAxis} as {@code getxAxis}. */
    private static String suffix(String field) {
        return field.length() > 1 && Character.isUpperCase(field.charAt(1)) ? field : StringUtils.capitalize(field);
    }

    /** Returns the method that SpEL would read in place of a field. */
    private static Optional<Method> getter(String field, Stream<Method> methods) {
        List<Method> candidates = methods.filter(method -> Modifier.isPublic(method.getModifiers())
                        && method.getParameterCount() == 0
                        && method.getReturnType() != void.class)
                .toList();
        String capitalised = StringUtils.capitalize(field);
        return Stream.of("get" + suffix(field), "get" + capitalised, "is" + suffix(field), "is" + capitalised, field)
                .flatMap(name -> candidates.stream()
                        .filter(method -> method.getName().equals(name))
                        .filter(method ->
                                name.equals(field) || name.startsWith("get") || isBoolean(method.getReturnType())))
                .findFirst();
    }

    private static boolean isBoolean(Class<?> type) {
        return type == boolean.class || type == Boolean.class;
    }

    /** The JVM tells methods apart by their return types too, so one that is not public can keep its name. */
    private void add(String name, String field, Method[] forwarded) {
        Member source = Objects.requireNonNull(sources.get(field));
        Class<?> type = source instanceof Method getter ? getter.getReturnType() : ((Field) source).getType();
        Stream.of(Modifier.isPublic(type.getModifiers()) ? type : Object.class, Object.class)
                .filter(returned -> Arrays.stream(forwarded)
                        .noneMatch(method -> method.getName().equals(name)
                                && method.getParameterCount() == 0
                                && method.getReturnType() == returned))
                .filter(returned -> accessors.stream().noneMatch(other -> other.name.equals(name)))
                .findFirst()
                .ifPresent(returned -> accessors.add(new Accessor(name, returned, field)));
    }

    List<Accessor> accessors() {
        return accessors;
    }

    /** Reads a field of an instance, which may be wrapped in advice. */
    @Nullable
    Object read(String field, Object instance) throws Throwable {
        Member source = Objects.requireNonNull(sources.get(field));
        Object holder = instance;
        while (!(source instanceof Method && source.getDeclaringClass().isInstance(holder))
                && holder instanceof Advised advised
                && advised.getTargetSource().isStatic()) {
            holder = advised.getTargetSource().getTarget();
        }
        if (source.getDeclaringClass().isInstance(holder)) {
            if (source instanceof Method getter) {
                return Calls.invoke(holder, getter, null);
            }
            if (source instanceof Field own && !(holder instanceof SpringProxy) && !(holder instanceof Forwarder)) {
                ReflectionUtils.makeAccessible(own);
                return own.get(holder);
            }
        }
        throw new IllegalStateException(
                "Cannot read the field " + Names.simple(source.getDeclaringClass()) + "." + field
                        + ": the service is wrapped in a " + instance.getClass().getName()
                        + ", which does not give its target away. Add a getter for the field to one of the service's types.");
    }
}
