package dev.autoinject.proxy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The sources of a random service: a chain of three classes in up to three packages, which implement an interface, its
 * subinterface and an unrelated one at random places. Each method reports its object to {@link HierarchyPropertiesTest}.
 */
final class GeneratedHierarchy {
    private static final int METHODS = 10;
    /** The level of a type that binds its supertypes' variable to String. At 0 it has an unbounded one, at 1 a bounded. */
    private static final int CLOSED = 2;

    private final Random random;
    private final int seed;
    private final List<Type> classes = new ArrayList<>();
    private final Type upper;
    private final Type lower;
    private final Type other;

    private enum Result {
        VARIABLE,
        COVARIANT,
        OWN_TYPE,
        THIS_AS_OBJECT,
        PRIMITIVE
    }

    private record Signature(String name, boolean takesVariable, Result result) {}

    private static final class Type {
        String name;
        String inPackage;
        int level;
        boolean isPublic = true;
        Type parent;
        final List<Type> interfaces = new ArrayList<>();
        final Map<Signature, String> modifiers = new HashMap<>();
        final StringBuilder body = new StringBuilder();

        String qualified() {
            return inPackage + "." + name;
        }

        String seenFrom(Type subtype) {
            return qualified() + (level == CLOSED ? "" : subtype.level == CLOSED ? "<String>" : "<T>");
        }
    }

    GeneratedHierarchy(int seed) {
        this.seed = seed;
        this.random = new Random(seed * 0x9E3779B97F4A7C15L);
        for (int i = 0; i < 3; i++) {
            Type parent = i == 0 ? null : classes.get(i - 1);
            classes.add(type("C" + i, parent, i == 2 ? CLOSED : levelFrom(parent == null ? 0 : parent.level)));
        }
        upper = type("Upper", null, levelFrom(0));
        lower = type("Lower", upper, levelFrom(upper.level));
        other = type("Other", null, levelFrom(0));
        for (Type implemented : List.of(upper, lower, other)) {
            List<Type> able = classes.stream()
                    .filter(each -> each.level >= implemented.level)
                    .toList();
            Type implementer = able.get(random.nextInt(able.size()));
            implementer.interfaces.add(implemented);
            implemented.isPublic = implemented != other || !implementer.inPackage.equals(other.inPackage);
        }
        for (int i = 0; i < 2; i++) {
            classes.get(i).isPublic = !classes.get(i).inPackage.equals(classes.get(i + 1).inPackage);
        }
        for (int i = 0; i < METHODS; i++) {
            declare(new Signature(
                    "m" + i, random.nextBoolean(), Result.values()[random.nextInt(Result.values().length)]));
        }
    }

    private int levelFrom(int lowest) {
        return lowest + random.nextInt(CLOSED + 1 - lowest);
    }

    private Type type(String name, Type parent, int level) {
        Type type = new Type();
        type.name = name;
        type.inPackage = "h" + seed + ".p" + random.nextInt(3);
        type.parent = parent;
        type.level = level;
        return type;
    }

    /** Declares a method at random places, and wherever else the language demands it. */
    private void declare(Signature method) {
        for (Type each : List.of(upper, lower, other)) {
            if (random.nextInt(5) < 2) {
                write(each, method, random.nextInt(3) == 0 ? "default" : "abstract");
            }
        }
        Type implementer = null;
        List<Type> demanding = new ArrayList<>();
        for (Type each : classes) {
            List<Type> added = each.interfaces.stream()
                    .flatMap(
                            implemented -> Stream.concat(Stream.ofNullable(implemented.parent), Stream.of(implemented)))
                    .filter(implemented ->
                            implemented.modifiers.containsKey(method) && !demanding.contains(implemented))
                    .distinct()
                    .toList();
            demanding.addAll(added);
            boolean needed = implementer == null
                    ? lacksBody(method, demanding, each)
                    : cannotInherit(method, implementer, added);
            if (needed || random.nextInt(3) == 0) {
                boolean open = !demanding.isEmpty()
                        || (implementer != null
                                && implementer.modifiers.get(method).equals("public"))
                        || random.nextInt(3) > 0;
                write(each, method, open ? "public" : "protected");
                implementer = each;
            }
        }
    }

    private boolean lacksBody(Signature method, List<Type> demanding, Type type) {
        if (demanding.contains(other) && demanding.size() > 1) {
            return true;
        }
        return type == service()
                && !demanding.isEmpty()
                && (demanding.contains(lower) ? lower : demanding.get(0))
                        .modifiers
                        .get(method)
                        .equals("abstract");
    }

    private static boolean cannotInherit(Signature method, Type implementer, List<Type> added) {
        return added.stream()
                .anyMatch(each -> !implementer.modifiers.get(method).equals("public")
                        || method.result == Result.OWN_TYPE
                        || (method.result == Result.COVARIANT && each.level > implementer.level));
    }

    private void write(Type type, Signature method, String modifier) {
        String variable = type.level == CLOSED ? "String" : "T";
        String label = '"' + type.name + "." + method.name + '"';
        String returned = switch (method.result) {
            case VARIABLE -> variable;
            case COVARIANT -> List.of("Object", "CharSequence", "String").get(type.level);
            case OWN_TYPE -> type.seenFrom(type);
            case THIS_AS_OBJECT -> "Object";
            case PRIMITIVE -> "long";
        };
        String value = switch (method.result) {
            case VARIABLE, COVARIANT -> "(" + returned + ") (Object) " + label;
            case OWN_TYPE, THIS_AS_OBJECT -> "this";
            case PRIMITIVE -> "wide + 1";
        };
        String body =
                " { %s.ran(this, %s); return %s; }".formatted(HierarchyPropertiesTest.class.getName(), label, value);
        type.modifiers.put(method, modifier);
        type.body.append("%s %s %s(long wide%s)%s%n"
                .formatted(
                        modifier,
                        returned,
                        method.name,
                        method.takesVariable ? ", " + variable + " value" : "",
                        modifier.equals("abstract") ? ";" : body));
    }

    private Type service() {
        return classes.get(2);
    }

    String serviceName() {
        return service().qualified();
    }

    /** One in three is final, and so has a proxy of its interfaces only. */
    boolean isFinal() {
        return seed % 3 == 0;
    }

    void writeTo(Path sources) throws IOException {
        for (Type each : List.of(upper, lower, other)) {
            writeTo(sources, each, "", "interface");
        }
        writeTo(sources, classes.get(0), "", "abstract class");
        writeTo(sources, classes.get(1), "", "abstract class");
        String types = isFinal() ? "(types = " + lower.qualified() + ".class)" : "";
        writeTo(sources, service(), "@dev.autoinject.Service" + types, isFinal() ? "final class" : "class");
    }

    private static void writeTo(Path sources, Type type, String annotation, String kind) throws IOException {
        String implemented =
                type.interfaces.stream().map(each -> each.seenFrom(type)).collect(Collectors.joining(", "));
        Path directory = Files.createDirectories(sources.resolve(type.inPackage.replace('.', '/')));
        Files.writeString(
                directory.resolve(type.name + ".java"),
                "package %s;%n%s %s %s %s%s %s %s {%n%s}%n"
                        .formatted(
                                type.inPackage,
                                annotation,
                                type.isPublic ? "public" : "",
                                kind,
                                type.name,
                                List.of("<T>", "<T extends CharSequence>", "").get(type.level),
                                type.parent == null ? "" : "extends " + type.parent.seenFrom(type),
                                implemented.isEmpty() ? "" : "implements " + implemented,
                                type.body));
    }
}
