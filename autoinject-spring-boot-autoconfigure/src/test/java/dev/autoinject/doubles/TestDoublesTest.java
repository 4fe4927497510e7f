package dev.autoinject.doubles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.doReturn;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

@SpringBootTest(classes = TestDoublesTest.App.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
@DirtiesContext
class TestDoublesTest {
    private static final Set<Tracked> UNITS = new HashSet<>();

    static class Named {
        @Inject
        Unit unit;

        String name() {
            return "real";
        }
    }

    @Service
    static class Unit extends Tracked {}

    @Service(lifetime = Lifetime.SINGLETON)
    static class MockedSingleton extends Named {}

    @Service
    static class MockedScoped extends Named {
        @Inject
        Runnable neverNeeded;
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class MockedTransient extends Named {}

    @Service(lifetime = Lifetime.SINGLETON)
    static class SpiedSingleton extends Named {}

    @Service
    static class SpiedScoped extends Named {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class SpiedTransient extends Named {}

    @Service(lifetime = Lifetime.SINGLETON)
    static class ReplacedSingleton extends Named {}

    @Service
    static class ReplacedScoped extends Named {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class ReplacedTransient extends Named {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Consumer(
            MockedSingleton a,
            MockedScoped b,
            MockedTransient c,
            SpiedSingleton d,
            SpiedScoped e,
            SpiedTransient f,
            ReplacedSingleton g,
            ReplacedScoped h,
            ReplacedTransient i) {
        List<Named> all() {
            return List.of(a, b, c, d, e, f, g, h, i);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Import({
        Journal.class,
        Unit.class,
        MockedSingleton.class,
        MockedScoped.class,
        MockedTransient.class,
        SpiedSingleton.class,
        SpiedScoped.class,
        SpiedTransient.class,
        ReplacedSingleton.class,
        ReplacedScoped.class,
        ReplacedTransient.class,
        Consumer.class
    })
    static class App {}

    @MockitoBean
    MockedSingleton a;

    @MockitoBean
    MockedScoped b;

    @MockitoBean
    MockedTransient c;

    @MockitoSpyBean
    SpiedSingleton d;

    @MockitoSpyBean
    SpiedScoped e;

    @MockitoSpyBean
    SpiedTransient f;

    @TestBean
    ReplacedSingleton g;

    @TestBean
    ReplacedScoped h;

    @TestBean
    ReplacedTransient i;

    @Inject
    private Injector injector;

    @Inject
    private Unit unit;

    private Tracked fromSetUp;

    static ReplacedSingleton g() {
        return new ReplacedSingleton();
    }

    static ReplacedScoped h() {
        return new ReplacedScoped();
    }

    static ReplacedTransient i() {
        return new ReplacedTransient();
    }

    @BeforeEach
    void setUp() {
        fromSetUp = unit.self();
    }

    @AfterEach
    void tearDown() {
        assertThat(unit.self()).isSameAs(fromSetUp);
    }

    @RepeatedTest(3)
    void eachTestMethodHasAFreshScopeAndEveryConsumerGetsTheDouble() {
        assertThat(UNITS).allMatch(earlier -> earlier.closes() == 1).doesNotContain(unit.self());
        UNITS.add(unit.self());
        assertThat(injector.get(Consumer.class).all()).containsExactly(a, b, c, d, e, f, g, h, i);
        assertThat(e.name()).isEqualTo("real");
        assertThat(e.unit.self()).isSameAs(fromSetUp);
        doReturn("stubbed").when(e).name();
        assertThat(injector.get(SpiedScoped.class).name()).isEqualTo("stubbed");
    }

    @Test
    void theTwentyThousandthConsumerGetsTheDoubles() {
        for (int count = 1; count < 20_000; count++) {
            injector.get(Consumer.class);
        }
        assertThat(injector.get(Consumer.class).all()).containsExactly(a, b, c, d, e, f, g, h, i);
    }
}
