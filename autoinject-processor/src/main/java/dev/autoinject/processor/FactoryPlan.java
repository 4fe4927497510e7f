package dev.autoinject.processor;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/**
 * What a factory does, in order.
 *
 * @param type the class that it creates
 * @param packageName the package that it is in
 * @param constructor the first step
 * @param members the injections, then the {@code @PostConstruct} methods
 * @param initializing whether {@code afterPropertiesSet()} is still to be called
 */
record FactoryPlan(TypeElement type, String packageName, Step constructor, List<Step> members, boolean initializing) {
    /**
     * A constructor, field or method.
     *
     * @param member its element
     * @param declaredIn the binary name of its class
     * @param direct whether the factory can reach it without reflection
     * @param arguments what it takes
     * @param thrown the exceptions that it declares
     */
    record Step(
            Element member,
            String declaredIn,
            boolean direct,
            List<Argument> arguments,
            List<? extends TypeMirror> thrown) {}

    /**
     * A parameter of the factory.
     *
     * @param name its name, unique in the factory
     * @param type its type, or {@code Object} if the factory cannot name that
     * @param erasure the name of its class as it was declared, for reflection
     * @param required whether it must not be {@code null}
     * @param missing whether its type does not exist yet
     */
    record Argument(String name, TypeName type, String erasure, boolean required, boolean missing) {}

    static FactoryPlan of(SourceClass source, Mirrors mirrors) {
        TypeElement type = source.type();
        Reader reader = new Reader(type, mirrors, new NameAllocator());
        reader.names().newName("instance");
        Step constructor = reader.step(Objects.requireNonNull(source.constructor()));
        List<TypeElement> hierarchy = Mirrors.hierarchy(type);
        List<ExecutableElement> callbacks = hierarchy.stream()
                .flatMap(each -> ElementFilter.methodsIn(each.getEnclosedElements()).stream())
                .filter(method -> Marker.has(method, "jakarta.annotation.PostConstruct"))
                .toList();
        // An overridden callback runs once, in the turn of the first that is annotated, as in Spring.
        List<ExecutableElement> once = callbacks.stream()
                .filter(method ->
                        callbacks.stream().noneMatch(other -> mirrors.elements().overrides(method, other, type)))
                .toList();
        List<Step> members = Stream.concat(source.members().stream(), once.stream())
                .map(reader::step)
                .toList();
        boolean initializing = Mirrors.supertypes(type).stream()
                        .anyMatch(each -> each.getQualifiedName()
                                .contentEquals("org.springframework.beans.factory.InitializingBean"))
                && callbacks.stream().noneMatch(method -> method.getSimpleName().contentEquals("afterPropertiesSet"));
        return new FactoryPlan(
                type,
                mirrors.elements().getPackageOf(type).getQualifiedName().toString(),
                constructor,
                members,
                initializing);
    }

    Stream<Step> steps() {
        return Stream.concat(Stream.of(constructor), members.stream());
    }

    boolean hasMissingTypes() {
        return steps().flatMap(step -> step.arguments().stream()).anyMatch(Argument::missing);
    }

    private record Reader(TypeElement type, Mirrors mirrors, NameAllocator names) {
        Step step(Element member) {
            TypeMirror seen = mirrors.types().asMemberOf((DeclaredType) type.asType(), member);
            List<? extends TypeMirror> types =
                    seen instanceof ExecutableType executable ? executable.getParameterTypes() : List.of(seen);
            boolean generic = member instanceof ExecutableElement executable
                    && !executable.getTypeParameters().isEmpty();
            List<? extends VariableElement> variables = SourceClass.variablesOf(member);
            List<Argument> arguments = new ArrayList<>();
            for (int i = 0; i < variables.size(); i++) {
                arguments.add(
                        argument(variables.get(i), generic ? mirrors.types().erasure(types.get(i)) : types.get(i)));
            }
            boolean direct = !generic && isReachable(member) && types.stream().allMatch(this::isNameable);
            List<? extends TypeMirror> thrown =
                    seen instanceof ExecutableType executable ? executable.getThrownTypes() : List.of();
            return new Step(
                    member,
                    mirrors.binaryName((TypeElement) Mirrors.parentOf(member)),
                    direct && thrown.stream().allMatch(this::isNameable),
                    arguments,
                    thrown.stream().filter(this::isNameable).toList());
        }

        private Argument argument(VariableElement variable, TypeMirror seen) {
            boolean missing = Mirrors.parts(seen).anyMatch(part -> part.getKind() == TypeKind.ERROR);
            return new Argument(
                    names.newName(nameOf(variable)),
                    !missing && isNameable(seen) ? TypeName.get(seen) : ClassName.OBJECT,
                    runtimeName(mirrors.types().erasure(variable.asType())),
                    SourceClass.isRequired(variable) && !seen.getKind().isPrimitive(),
                    missing);
        }

        /** A class from a jar may have lost its parameters' names. */
        private String nameOf(VariableElement variable) {
            String name = Mirrors.simple(variable);
            String typeName =
                    Mirrors.classOf(variable.asType()).map(Mirrors::simple).orElse("value");
            return name.matches("arg\\d+") ? Character.toLowerCase(typeName.charAt(0)) + typeName.substring(1) : name;
        }

        private String runtimeName(TypeMirror erased) {
            if (erased instanceof ArrayType array) {
                return runtimeName(array.getComponentType()) + "[]";
            }
            return Mirrors.classOf(erased)
                    .map(mirrors::binaryName)
                    .orElse(erased.getKind().name().toLowerCase(Locale.ROOT));
        }

        /** Whether {@code instance.member} compiles, and means this member rather than one that hides it. */
        private boolean isReachable(Element member) {
            List<TypeElement> hierarchy = Mirrors.hierarchy(type);
            List<TypeElement> below = hierarchy.subList(hierarchy.indexOf(Mirrors.parentOf(member)), hierarchy.size());
            boolean hidden = member.getKind() == ElementKind.FIELD
                    && below.stream()
                            .skip(1)
                            .anyMatch(each -> ElementFilter.fieldsIn(each.getEnclosedElements()).stream()
                                    .anyMatch(field -> field.getSimpleName().equals(member.getSimpleName())));
            boolean inherited =
                    Mirrors.is(member, Modifier.PUBLIC) || below.stream().allMatch(this::isInPackage);
            return !hidden && inherited && !Mirrors.is(member, Modifier.PRIVATE);
        }

        private boolean isNameable(TypeMirror named) {
            return Mirrors.parts(named)
                    .flatMap(part -> Mirrors.classOf(part).stream())
                    .allMatch(this::isVisible);
        }

        private boolean isVisible(Element element) {
            return !(element instanceof TypeElement)
                    || (!Mirrors.is(element, Modifier.PRIVATE)
                            && (Mirrors.is(element, Modifier.PUBLIC) || isInPackage(element))
                            && isVisible(Mirrors.parentOf(element)));
        }

        private boolean isInPackage(Element element) {
            return mirrors.elements()
                    .getPackageOf(element)
                    .equals(mirrors.elements().getPackageOf(type));
        }
    }
}
