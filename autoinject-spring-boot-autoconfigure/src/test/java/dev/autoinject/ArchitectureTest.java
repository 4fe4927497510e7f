package dev.autoinject;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .importUrl(Service.class.getProtectionDomain().getCodeSource().getLocation());
    private static final List<String> CORE = List.of(
            "index",
            "problem",
            "model",
            "scope",
            "async",
            "proxy",
            "resolution",
            "validation",
            "injection",
            "plan",
            "lifetime",
            "spring",
            "container",
            "registration");
    private static final List<String> INTEGRATIONS =
            LIBRARY.getPackage("dev.autoinject.internal.integration").getSubpackages().stream()
                    .map(each -> "integration." + each.getRelativeName())
                    .toList();

    private static String[] internal(Stream<String> names) {
        return names.map(name -> "dev.autoinject.internal." + name).toArray(String[]::new);
    }

    @Test
    void everyInternalPackageHasAPlace() {
        assertThat(LIBRARY.getPackage("dev.autoinject.internal").getSubpackages())
                .extracting(JavaPackage::getName)
                .containsExactlyInAnyOrder(internal(Stream.concat(CORE.stream(), Stream.of("integration"))));
    }

    @Test
    void theCoreDependsOneWay() {
        for (int i = 0; i < CORE.size(); i++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(internal(Stream.of(CORE.get(i))))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(internal(Stream.concat(CORE.stream().skip(i + 1), INTEGRATIONS.stream())))
                    .check(LIBRARY);
        }
    }

    @Test
    void whatCreatesDoesNotValidate() {
        noClasses()
                .that()
                .resideInAnyPackage(internal(Stream.of("injection", "plan", "lifetime", "spring")))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(internal(Stream.of("validation")))
                .check(LIBRARY);
    }

    /** The endpoint and Spring AOT describe the core, so they read more of it. */
    @Test
    void integrationsReachCreationOnlyThroughTheGateway() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        internal(INTEGRATIONS.stream().filter(name -> !name.matches(".*\\.(actuator|aot)"))))
                .should()
                .dependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(
                                internal(Stream.of("injection", "plan", "lifetime", "spring", "validation")))
                        .and(DescribedPredicate.not(JavaClass.Predicates.simpleName("Selective"))))
                .check(LIBRARY);
    }

    @Test
    void integrationsDoNotKnowEachOther() {
        for (String integration : INTEGRATIONS) {
            noClasses()
                    .that()
                    .resideInAnyPackage(internal(Stream.of(integration)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(internal(INTEGRATIONS.stream().filter(other -> !other.equals(integration))))
                    .check(LIBRARY);
        }
    }

    /** Three classes know Reactor and Kotlin, and are loaded only where those are. */
    @Test
    void theCoreUsesNoOptionalLibrary() {
        noClasses()
                .that()
                .resideInAnyPackage(internal(CORE.stream()))
                .and()
                .haveNameNotMatching(".*\\.async\\.(Publishers|ScopedSubscriber|Coroutines)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "jakarta.servlet..",
                        "org.springframework.web..",
                        "org.springframework.test..",
                        "reactor..",
                        "kotlin..",
                        "kotlinx..",
                        "io.micrometer..",
                        "com.google.inject..")
                .check(LIBRARY);
    }

    @Test
    void theApiShowsNoInternalType() {
        assertThat(LIBRARY.getPackage("dev.autoinject").getClasses().stream()
                        .flatMap(type -> type.getCodeUnits().stream())
                        .flatMap(unit -> unit.getAllInvolvedRawTypes().stream())
                        .map(JavaClass::getPackageName))
                .contains("dev.autoinject")
                .noneMatch(name -> name.startsWith("dev.autoinject."));
    }
}
