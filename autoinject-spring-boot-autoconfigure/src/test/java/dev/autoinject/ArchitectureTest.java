package dev.autoinject;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;

/** Which class may use which. A package's name stands for its sub-packages too. */
class ArchitectureTest {
    private static final String API = "dev.autoinject";
    private static final String INTERNAL = API + ".internal.";
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .importUrl(Service.class.getProtectionDomain().getCodeSource().getLocation());
    private static final List<String> CORE = List.of(
            "index",
            "problem",
            "reliance",
            "model",
            "scope",
            "resolution",
            "request",
            "async",
            "proxy",
            "validation",
            "injection",
            "plan",
            "lifetime",
            "spring",
            "container",
            "registration");
    private static final List<String> CREATION = List.of("injection", "plan", "lifetime", "spring");

    /** What every Boot application has. All else counts as optional, so a new dependency needs no entry to be caught. */
    private static final List<String> ALWAYS_PRESENT = List.of(
            API,
            "java",
            "org.aopalliance",
            "org.apache.commons.logging",
            "org.jspecify",
            "org.springframework.aop",
            "org.springframework.aot",
            "org.springframework.asm",
            "org.springframework.beans",
            "org.springframework.boot",
            "org.springframework.cache",
            "org.springframework.cglib",
            "org.springframework.context",
            "org.springframework.core",
            "org.springframework.objenesis",
            "org.springframework.scheduling.annotation",
            "org.springframework.stereotype",
            "org.springframework.util");

    private static final List<String> OPTIONAL_PARTS_OF_BOOT = List.of(
            "org.springframework.boot.actuate", "org.springframework.boot.test", "org.springframework.boot.web");

    /** The classes of the core that are loaded only where a library is, or that only bear its annotation. */
    private static final Map<String, List<String>> BRIDGES = Map.of(
            "async.Publishers",
            List.of("reactor", "org.reactivestreams"),
            "async.ScopedSubscriber",
            List.of("reactor", "org.reactivestreams"),
            "async.Coroutines",
            List.of("kotlin", "kotlinx", "reactor", "org.reactivestreams"),
            "scope.Transactions$Bound",
            List.of("org.springframework.transaction"),
            "lifetime.PendingResults$Completion",
            List.of("org.reactivestreams"),
            "injection.JakartaProviders",
            List.of("jakarta.inject"),
            "proxy.ScopeProxy$AsJson",
            List.of("com.fasterxml.jackson.annotation"));

    /** Each rule says when one class must not use another. */
    private enum Rule {
        ONE_WAY((user, used) -> layerOf(user) >= 0
                && (layerOf(used) > layerOf(user)
                        || isIn(used, "integration")
                        || isUnder(used, API + ".autoconfigure"))),
        NO_VALIDATION((user, used) -> creates(user) && isIn(used, "validation")),
        /** The endpoint and Spring AOT describe the core, so they read more of it. */
        GATEWAY((user, used) -> isIn(user, "integration")
                && !isIn(user, "integration.actuator")
                && !isIn(user, "integration.aot")
                && (creates(used) || isIn(used, "validation"))
                && !used.getName().equals(INTERNAL + "plan.Selective")),
        /** A package may use its parent, as Kafka's uses {@code messaging}, but no sibling and no child. */
        APART((user, used) ->
                isIn(user, "integration") && isIn(used, "integration") && !isUnder(user, used.getPackageName())),
        NOTHING_OPTIONAL((user, used) -> layerOf(user) >= 0 && isOptional(used) && !isBridge(user, used));

        private final BiPredicate<JavaClass, JavaClass> forbids;

        Rule(BiPredicate<JavaClass, JavaClass> forbids) {
            this.forbids = forbids;
        }

        List<String> violationsIn(JavaClasses classes) {
            return classes.stream()
                    .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                    .filter(use -> forbids.test(
                            use.getOriginClass(), use.getTargetClass().getBaseComponentType()))
                    .map(Dependency::getDescription)
                    .toList();
        }
    }

    private static boolean isUnder(JavaClass type, String packageName) {
        return (type.getPackageName() + ".").startsWith(packageName + ".");
    }

    private static boolean isUnderAny(JavaClass type, List<String> packageNames) {
        return packageNames.stream().anyMatch(name -> isUnder(type, name));
    }

    /** Fails for a package that does not exist, which would otherwise switch its rule off. */
    private static boolean isIn(JavaClass type, String internalPackage) {
        return isUnder(type, LIBRARY.getPackage(INTERNAL + internalPackage).getName());
    }

    /** Returns a class's place in the core, or -1. */
    private static int layerOf(JavaClass type) {
        return IntStream.range(0, CORE.size())
                .filter(layer -> isUnder(type, INTERNAL + CORE.get(layer)))
                .findFirst()
                .orElse(-1);
    }

    private static boolean creates(JavaClass type) {
        return CREATION.stream().anyMatch(name -> isIn(type, name));
    }

    private static boolean isOptional(JavaClass type) {
        return !type.isPrimitive() && (!isUnderAny(type, ALWAYS_PRESENT) || isUnderAny(type, OPTIONAL_PARTS_OF_BOOT));
    }

    private static boolean isBridge(JavaClass user, JavaClass used) {
        return BRIDGES.entrySet().stream()
                .anyMatch(bridge -> (user.getName() + "$").startsWith(INTERNAL + bridge.getKey() + "$")
                        && isUnderAny(used, bridge.getValue()));
    }

    @Test
    void everyInternalPackageHasAPlace() {
        assertThat(LIBRARY.getPackage(API + ".internal").getSubpackages())
                .extracting(JavaPackage::getRelativeName)
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(CORE.stream(), Stream.of("integration")).toList());
    }

    @Test
    void theCoreDependsOneWay() {
        assertThat(Rule.ONE_WAY.violationsIn(LIBRARY)).isEmpty();
    }

    @Test
    void whatCreatesDoesNotValidate() {
        assertThat(Rule.NO_VALIDATION.violationsIn(LIBRARY)).isEmpty();
    }

    @Test
    void integrationsReachCreationOnlyThroughTheGateway() {
        assertThat(Rule.GATEWAY.violationsIn(LIBRARY)).isEmpty();
    }

    @Test
    void integrationsDoNotKnowEachOther() {
        assertThat(Rule.APART.violationsIn(LIBRARY)).isEmpty();
    }

    @Test
    void theCoreUsesNoOptionalLibrary() {
        assertThat(Rule.NOTHING_OPTIONAL.violationsIn(LIBRARY)).isEmpty();
        assertThat(BRIDGES.keySet()).allMatch(name -> LIBRARY.contain(INTERNAL + name), "exists");
    }

    @Test
    void theApiShowsNoInternalType() {
        assertThat(packagesShownBy(LIBRARY)).contains(API).noneMatch(name -> name.startsWith(API + "."));
    }

    private static List<String> packagesShownBy(JavaClasses classes) {
        List<JavaClass> shown = new ArrayList<>();
        for (JavaClass type : classes.getPackage(API).getClasses()) {
            type.getMembers().forEach(member -> shown.addAll(member.getAllInvolvedRawTypes()));
            type.getInterfaces().forEach(parent -> shown.addAll(parent.getAllInvolvedRawTypes()));
            type.getSuperclass().ifPresent(parent -> shown.addAll(parent.getAllInvolvedRawTypes()));
        }
        return shown.stream().map(JavaClass::getPackageName).toList();
    }

    /** A tilde stands for the internal package. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            ONE_WAY,          ~model.A,                       ~scope.B
            ONE_WAY,          ~model.nested.A,                ~scope.nested.B
            ONE_WAY,          ~registration.A,                ~integration.messaging.kafka.B
            ONE_WAY,          ~registration.A,                dev.autoinject.autoconfigure.B
            NO_VALIDATION,    ~plan.nested.A,                 ~validation.nested.B
            GATEWAY,          ~integration.messaging.jms.A,   ~lifetime.B
            GATEWAY,          ~integration.task.A,            ~validation.nested.B
            APART,            ~integration.messaging.kafka.A, ~integration.messaging.rabbit.B
            APART,            ~integration.messaging.jms.A,   ~integration.servlet.B
            APART,            ~integration.servlet.A,         ~integration.messaging.jms.B
            APART,            ~integration.messaging.A,       ~integration.messaging.kafka.B
            NOTHING_OPTIONAL, ~scope.nested.A,                org.springframework.kafka.B
            NOTHING_OPTIONAL, ~scope.A,                       org.springframework.boot.actuate.B
            NOTHING_OPTIONAL, ~async.Publishers,              kotlin.B
            """)
    void aRuleCatchesAClassThatBreaksIt(Rule rule, String user, String used, @TempDir Path directory)
            throws IOException {
        assertThat(rule.violationsIn(classWithField(user, used, directory)))
                .singleElement()
                .asString()
                .contains(used.replace("~", INTERNAL));
    }

    @Test
    void anInternalTypeInTheApiIsSeen(@TempDir Path directory) throws IOException {
        assertThat(packagesShownBy(classWithField(API + ".A", "~scope.B", directory)))
                .contains(INTERNAL + "scope");
    }

    private static JavaClasses classWithField(String name, String fieldType, Path directory) throws IOException {
        ClassWriter writer = new ClassWriter(0);
        writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, binary(name), null, "java/lang/Object", null);
        writer.visitField(Opcodes.ACC_PUBLIC, "field", "L" + binary(fieldType) + ";", null, null);
        Files.write(directory.resolve("A.class"), writer.toByteArray());
        return new ClassFileImporter().importPath(directory);
    }

    private static String binary(String name) {
        return name.replace("~", INTERNAL).replace('.', '/');
    }
}
