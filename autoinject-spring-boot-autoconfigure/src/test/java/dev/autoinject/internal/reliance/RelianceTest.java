package dev.autoinject.internal.reliance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ReflectionUtils;

class RelianceTest {
    private static final String INTERNAL = "dev.autoinject.internal.";

    /** The ways to get past Java's access checks, as {@code Class.method}. */
    private static final Pattern OPENS_A_MEMBER =
            Pattern.compile(".*\\.(setAccessible|trySetAccessible|makeAccessible|privateLookupIn|forDirectFieldAccess)"
                    + "|(DirectFieldAccess\\w*|Unsafe)\\..*");

    /** The classes that open the application's own members, or those of classes that the library generates. */
    private static final List<String> OPEN_THE_APPLICATIONS_MEMBERS = List.of(
            "container.ServiceFactory",
            "integration.messaging.PayloadSignature",
            "model.DisposalModel",
            "model.GenericPoints",
            "model.InjectedMember",
            "model.MemberReader",
            "plan.InjectionSteps",
            "proxy.Calls",
            "proxy.PublicFields");

    private static List<String> classesThatOpenMembers(JavaClasses classes) {
        return classes.stream()
                .filter(type -> type.getAccessesFromSelf().stream()
                        .anyMatch(access -> OPENS_A_MEMBER
                                .matcher(access.getTargetOwner().getSimpleName() + "." + access.getName())
                                .matches()))
                .map(type -> type.getName().replace(INTERNAL, "").replaceFirst("\\$.*", ""))
                .distinct()
                .toList();
    }

    @Test
    void onlyTheListOpensOtherLibrariesMembers() {
        JavaClasses library = new ClassFileImporter()
                .importUrl(Reliance.class.getProtectionDomain().getCodeSource().getLocation());
        List<String> opening = new ArrayList<>(classesThatOpenMembers(library));
        opening.removeAll(OPEN_THE_APPLICATIONS_MEMBERS);
        assertThat(opening)
                .as("classes that open members; add an entry to Reliance instead")
                .containsExactly("reliance.Members");
    }

    static class Prying {
        Consumer<Field> open = ReflectionUtils::makeAccessible;
    }

    static class Peeking {
        Object value = new DirectFieldAccessor(this);
    }

    @ParameterizedTest
    @ValueSource(classes = {Prying.class, Peeking.class})
    void aClassThatOpensAMemberIsSeen(Class<?> type) {
        assertThat(classesThatOpenMembers(new ClassFileImporter().importClasses(type)))
                .hasSize(1);
    }

    /** The module {@code entry-point-tests} has the other libraries. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = "GRAPHQL.*|KAFKA|RABBIT|QUARTZ|WEB_SOCKETS|SOCK_JS")
    void everyEntryHoldsForThisVersionOfSpring(Reliance entry) {
        assertThatCode(entry::require).doesNotThrowAnyException();
    }

    static Stream<Assumption> wrongAssumptions() {
        String factory = DefaultListableBeanFactory.class.getName();
        return Stream.of(
                Assumption.field(factory, "renamed", Map.class),
                Assumption.field(factory, "beanDefinitionNames", Map.class),
                Assumption.method(factory, "createBean", int.class),
                Assumption.caller(factory, "renamed"),
                Assumption.type(factory + "$Renamed"),
                Assumption.behaviour("a changed behaviour", found -> false),
                Assumption.behaviour("a method that was removed", found -> {
                    throw new NoSuchMethodError();
                }));
    }

    @ParameterizedTest
    @MethodSource("wrongAssumptions")
    void theAssumptionThatDoesNotHoldIsNamedWithItsFeature(Assumption wrong) {
        try (Probes probes = Probes.failing()) {
            Reliance.ASYNC_METHODS.probeAgainWith(wrong);
            assertThat(Reliance.ASYNC_METHODS.isAvailable()).isFalse();
            assertThatThrownBy(Reliance.ASYNC_METHODS::require)
                    .hasMessageContainingAll(
                            "AutoInject relies on " + wrong.description(), "@Async methods", "@EnableAsync");
        }
    }

    @Test
    void anUnlistedMemberCannotBeReached() {
        Members members = Reliance.SHUTDOWN_ORDER.require();
        assertThatThrownBy(() -> members.read(new DefaultListableBeanFactory(), "singletonObjects", Map.class))
                .hasMessageContaining("singletonObjects");
    }
}
