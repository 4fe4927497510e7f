package dev.autoinject.internal.model;

import dev.autoinject.Broadcast;
import dev.autoinject.InScope;
import dev.autoinject.Inject;
import dev.autoinject.InjectAll;
import dev.autoinject.InjectInto;
import dev.autoinject.NoInject;
import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectedMember.Mode;
import dev.autoinject.internal.model.Site.Origin;
import dev.autoinject.internal.problem.FactoryWording;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.BeanUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.annotation.AnnotatedElementUtils;

/** Reads one class into its {@link ClassModel}. */
final class MemberReader {
    private static final Log logger = LogFactory.getLog(MemberReader.class);
    private static final Set<String> IN_SCOPE = Set.of(InScope.class.getName());

    private final Class<?> type;
    private final List<Class<?>> hierarchy;
    private final List<InjectedMember> members = new ArrayList<>();
    private final List<InjectionPoint> springPoints = new ArrayList<>();
    private final List<InjectionPoint> callPoints = new ArrayList<>();
    private final List<Member> mixed = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();
    private boolean inScope;
    private boolean asksForInjection;

    private MemberReader(Class<?> type) {
        this.type = type;
        this.hierarchy = Hierarchy.of(type);
    }

    static ClassModel read(Class<?> type) {
        return new MemberReader(type).read();
    }

    static boolean hasInjectParameter(Executable executable) {
        for (Annotation[] annotations : executable.getParameterAnnotations()) {
            for (Annotation annotation : annotations) {
                if (annotation instanceof Inject) {
                    return true;
                }
            }
        }
        return false;
    }

    private ClassModel read() {
        ConstructorChoice constructor;
        try {
            readFields();
            Hierarchy.methods(type).stream()
                    .filter(method -> !Hierarchy.isPlatform(method.getDeclaringClass()))
                    .forEach(this::readMethod);
            constructor = ConstructorChoice.read(type);
            if (constructor.chosen() != null) {
                asksForInjection |= constructor.annotated();
                Signatures.load(constructor.chosen());
            }
            inScope = Hierarchy.supertypes(type).stream().anyMatch(MemberReader::marksInScope);
        } catch (LinkageError | IllegalStateException | TypeNotPresentException unreadable) {
            constructor = unreadable(unreadable);
        }
        Constructor<?> chosen = constructor.chosen();
        if (chosen != null && chosen.isAnnotationPresent(Inject.class) && SpringAnnotations.injects(chosen)) {
            findings.add(PointChecks.mixed(chosen));
        }
        members.sort(Comparator.comparingInt(InjectedMember::order)
                .thenComparingInt(each -> hierarchy.indexOf(each.member().getDeclaringClass()))
                .thenComparing(each -> each.member() instanceof Method)
                .thenComparing(each -> each.member().getName())
                .thenComparing(each -> each.member().toString()));
        members.stream()
                .filter(member -> member.mode() != Mode.PART)
                .forEach(member -> findings.addAll(PointChecks.of(member.points())));
        findings.addAll(PointChecks.of(callPoints));
        return new ClassModel(
                type,
                constructor,
                members.stream().filter(member -> !member.isStatic()).toList(),
                members.stream().filter(InjectedMember::isStatic).toList(),
                List.copyOf(springPoints),
                List.copyOf(callPoints),
                List.copyOf(mixed),
                inScope,
                List.copyOf(findings));
    }

    /** Libraries ship beans whose members name absent optional classes; that matters only if the bean is ours. */
    private ConstructorChoice unreadable(Throwable failure) {
        Supplier<Finding> problem = () -> Finding.invalid(
                type.getName(),
                "Its members cannot be read: " + NestedExceptionUtils.getMostSpecificCause(failure),
                "put the missing class on the class path.");
        if (!members.isEmpty()) {
            findings.add(problem.get());
        } else if (asksForInjection) {
            findings.add(problem.get().as(WiringProblem.Severity.WARNING));
        } else {
            logger.debug("Cannot read the members of " + type.getName(), failure);
        }
        return new ConstructorChoice(null, problem, false);
    }

    private static boolean marksInScope(Class<?> declaring) {
        if (Hierarchy.isPlatform(declaring) || declaring.getName().startsWith("org.springframework.")) {
            return false;
        }
        return SpringAnnotations.has(declaring, IN_SCOPE)
                || Arrays.stream(declaring.getDeclaredMethods())
                        .anyMatch(method -> SpringAnnotations.has(method, IN_SCOPE));
    }

    private void readFields() {
        boolean injectAll = false;
        for (Class<?> each = type; each != null && !Hierarchy.isPlatform(each); each = each.getSuperclass()) {
            injectAll |= each.isAnnotationPresent(InjectAll.class);
            for (Field field : each.getDeclaredFields()) {
                // A record's fields only repeat the annotations of its constructor's parameters.
                if (!field.isSynthetic() && (!each.isRecord() || Modifier.isStatic(field.getModifiers()))) {
                    readField(field, injectAll);
                }
            }
        }
    }

    private void readField(Field field, boolean injectAll) {
        Inject inject = field.getAnnotation(Inject.class);
        InjectInto part = field.getAnnotation(InjectInto.class);
        if (inject != null && part != null) {
            findings.add(Finding.invalid(
                    Names.of(field),
                    "@Inject replaces the field's value, and @InjectInto keeps it.",
                    "remove one of them."));
        } else if (inject != null && Modifier.isFinal(field.getModifiers())) {
            findings.add(Wording.finalField(Names.of(field)));
        } else if (inject != null) {
            addField(field, Origin.DECLARED, inject.order(), inject.keepExisting() ? Mode.KEEP_EXISTING : Mode.ASSIGN);
            noteIfMixed(field);
        } else if (part != null) {
            addField(field, Origin.DECLARED, part.order(), Mode.PART);
        } else if (SpringAnnotations.injects(field)) {
            if (!Modifier.isStatic(field.getModifiers())) {
                addSpringPoints(field, () -> List.of(InjectionPoint.read(Site.of(field, type, Origin.SPRING), null)));
            }
        } else if (injectAll && isImplicitlyInjected(field)) {
            addField(field, Origin.IMPLICIT, Integer.MAX_VALUE, Mode.KEEP_EXISTING);
        } else if (field.isAnnotationPresent(Broadcast.class) && !Modifier.isFinal(field.getModifiers())) {
            findings.add(Finding.invalid(Names.of(field), "@Broadcast alone injects nothing.", "add @Inject."));
        }
    }

    private static boolean isImplicitlyInjected(Field field) {
        return (field.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0
                && !field.isAnnotationPresent(NoInject.class)
                && !SpringAnnotations.supplies(field)
                && field.getType() != Object.class
                && !BeanUtils.isSimpleProperty(field.getType());
    }

    private void addField(Field field, Origin origin, int order, Mode mode) {
        asksForInjection = true;
        Signatures.load(field);
        field.trySetAccessible();
        members.add(new InjectedMember(
                field, List.of(InjectionPoint.read(Site.of(field, type, origin), null)), order, mode));
    }

    private void readMethod(Method method) {
        if (!method.getDeclaringClass().isInterface() && ConstructorChoice.hasAssistedParameter(method)) {
            findings.add(FactoryWording.notOnConstructor(Names.of(method)));
        }
        boolean ours = method.isAnnotationPresent(Inject.class);
        boolean springs = SpringAnnotations.injects(method) && !Modifier.isStatic(method.getModifiers());
        if (!(ours || springs || hasInjectParameter(method))
                || isAccessor(method)
                || Hierarchy.isOverridden(method, type)) {
            return;
        }
        if (ours && type.isRecord() && !Modifier.isStatic(method.getModifiers())) {
            findings.add(Finding.invalid(
                    Names.of(method),
                    "A record is complete once constructed, so Spring injects none of its methods.",
                    "take the value as a record component."));
        } else if (ours) {
            asksForInjection = true;
            Signatures.load(method);
            members.add(InjectedMember.of(method, type, Origin.DECLARED));
            noteIfMixed(method);
        } else if (springs) {
            addSpringPoints(
                    method, () -> InjectedMember.of(method, type, Origin.SPRING).points());
        } else if (!AnnotatedElementUtils.hasAnnotation(method, Bean.class)) {
            for (int i = 0; i < method.getParameterCount(); i++) {
                if (method.getParameters()[i].isAnnotationPresent(Inject.class) || takesValueAsHandler(method, i)) {
                    callPoints.add(InjectionPoint.read(Site.of(method, i, type, Origin.DECLARED), null));
                }
            }
        }
    }

    private static boolean takesValueAsHandler(Method method, int parameter) {
        Class<?> type = method.getParameterTypes()[parameter];
        return (ScopeValueTypes.of(type) != null
                        || (type.getTypeParameters().length == 1
                                && !Collection.class.isAssignableFrom(type)
                                && type != Class.class))
                && Signatures.arePresent(method)
                && HandlerParameters.takesValue(new MethodParameter(method, parameter))
                && HandlerParameters.isHandler(method);
    }

    private void addSpringPoints(Member member, Supplier<List<InjectionPoint>> points) {
        if (Signatures.arePresent(member)) {
            springPoints.addAll(points.get());
        }
    }

    private boolean isAccessor(Method method) {
        return type.isRecord()
                && Arrays.stream(type.getRecordComponents())
                        .anyMatch(component -> component.getAccessor().equals(method));
    }

    private <M extends Member & AnnotatedElement> void noteIfMixed(M member) {
        if (SpringAnnotations.injects(member)) {
            mixed.add(member);
            findings.add(PointChecks.mixed(member));
        }
    }
}
