package dev.autoinject.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.librarytwo.OtherBase;
import dev.autoinject.support.AheadOfTime;
import dev.autoinject.support.Database;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;

class MembersTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Noisy {
        Noisy(Journal journal) {
            journal.add("field");
        }
    }

    static class OrderedBase {
        @Inject
        void z(Journal journal) {
            journal.add("base z");
        }

        @Inject(order = 2)
        private void second(Journal journal) {
            journal.add("second");
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class InOrder extends OrderedBase {
        @Inject
        private Noisy zField;

        @Inject
        void b(Journal journal) {
            journal.add("b");
        }

        @Inject
        void a(Journal journal, Noisy other) {
            journal.add("a " + (zField != other));
        }

        @Inject(order = -1)
        void first(Journal journal) {
            journal.add("first");
        }
    }

    @Test
    void oneOrderRunsAcrossTheHierarchy() {
        Wiring.of(Noisy.class, InOrder.class).run(app -> {
            app.get(InOrder.class);
            assertThat(app.log()).containsExactly("first", "second", "base z", "field", "field", "a true", "b");
        });
    }

    abstract static class Generic<T> extends OtherBase {
        @Inject
        T field;

        @Inject
        void set(T value) {
            calls.add("base set");
        }

        @Inject
        void dropped() {
            calls.add("base dropped");
        }

        @Inject
        private void hidden() {
            calls.add("base private");
        }

        @Inject
        public void bridged() {
            calls.add("bridged");
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    public static class Overriding extends Generic<Journal> {
        @Inject
        @Override
        void set(Journal value) {
            calls.add("set");
        }

        @Override
        void dropped() {
            calls.add("dropped");
        }

        @Inject
        private void hidden() {
            calls.add("private");
        }

        @Inject
        void packagePrivate() {
            calls.add("package-private");
        }
    }

    @Test
    void overridesFollowJakartaInject() {
        Wiring.of(Overriding.class).run(app -> {
            assertThat(app.get(Overriding.class).field).isSameAs(app.journal());
            assertThat(app.get(Overriding.class).calls)
                    .containsExactly(
                            "base package-private", "bridged", "base private", "private", "package-private", "set");
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Optionals {
        static final Runnable PRESET = () -> {};
        final List<String> calls = new ArrayList<>();

        @Inject(required = false)
        Runnable preset = PRESET;

        @Inject(required = false)
        void skipped(Runnable absent, Executor alsoAbsent) {
            calls.add("skipped");
        }

        @Inject(required = false)
        void partly(Runnable absent, Journal present, int number) {
            calls.add("partly " + absent + " " + (present != null) + " " + number);
        }

        @Inject
        void overridden(Journal present, @Inject(required = false) Runnable absent) {
            calls.add("overridden " + absent);
        }
    }

    @Test
    void aMissingOptionalServiceLeavesFieldsAloneAndSkipsOnlyMethodsWithNothing() {
        Wiring.of(Optionals.class).run(app -> {
            assertThat(app.get(Optionals.class).preset).isSameAs(Optionals.PRESET);
            assertThat(app.get(Optionals.class).calls).containsExactly("overridden null", "partly null true 0");
            assertThat(app.injector().problems())
                    .isNotEmpty()
                    .allMatch(problem -> problem.code() == WiringProblem.Code.UNSATISFIED_OPTIONAL);
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Keeping {
        @Inject(keepExisting = true)
        Journal kept = new Journal();

        @Inject(keepExisting = true)
        Runnable keptWithoutService = () -> {};

        @Inject(keepExisting = true)
        Journal filled;

        @Inject
        Journal replaced = new Journal();
    }

    @Test
    void keepExistingLeavesAValue() {
        Wiring.of(Keeping.class).run(app -> {
            Keeping keeping = app.get(Keeping.class);
            assertThat(keeping.kept).isNotSameAs(app.journal());
            assertThat(List.of(keeping.filled, keeping.replaced)).containsOnly(app.journal());
        });
    }

    static class StaticBase {
        @Inject
        static Journal journal;

        @Inject
        static void once() {
            journal.add("static");
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class StaticOne extends StaticBase {
        StaticOne() {
            journal.add("constructed");
        }
    }

    static class StaticTwo extends StaticBase {
        StaticTwo() {
            journal.add("constructed");
        }
    }

    @Test
    void staticMembersAreInjectedOncePerContextBeforeTheFirstInstance() {
        for (int context = 0; context < 2; context++) {
            Wiring.of(StaticOne.class, StaticTwo.class).runOnce(app -> {
                app.get(StaticOne.class);
                app.get(StaticOne.class);
                assertThat(app.log()).containsExactly("static", "constructed", "constructed", "constructed");
            });
        }
    }

    @Service
    static class Transacted {
        @Inject
        private JdbcTemplate jdbc;

        @Inject
        private Journal journal;

        @PostConstruct
        void ready() {
            journal.add("ready " + (jdbc != null));
        }

        @Transactional
        public void fail() {
            jdbc.update("insert into note values ('x')");
            throw new IllegalArgumentException("undo");
        }
    }

    @Test
    void postConstructSeesPrivateFieldsUnderATransaction() {
        Wiring.of(Database.class, Transacted.class).run(app -> {
            app.inScope(() -> assertThatThrownBy(app.bean(Transacted.class)::fail)
                    .isExactlyInstanceOf(IllegalArgumentException.class));
            assertThat(app.log()).containsExactly("ready true");
            assertThat(app.bean(JdbcTemplate.class).queryForObject("select count(*) from note", Integer.class))
                    .isZero();
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Mixed {
        @Autowired
        Journal springs;

        @Inject
        @Autowired
        void both(Journal journal) {
            journal.add("both");
        }

        @Inject
        @jakarta.inject.Inject
        void jakarta() {
            springs.add("jakarta");
        }
    }

    @Test
    void aDoublyAnnotatedMemberIsInjectedOnceAndWarnedOf() {
        Wiring wiring = Wiring.of(Mixed.class);
        // Under Spring AOT the planner refuses a service with such a member.
        (AheadOfTime.EVERYWHERE ? wiring.onSpringsPath(Mixed.class) : wiring).run(app -> {
            app.get(Mixed.class);
            app.injector().create(Mixed.class);
            assertThat(app.log()).containsExactly("both", "jakarta", "both", "jakarta");
            assertThat(app.injector().problems())
                    .extracting(WiringProblem::code)
                    .containsExactly(WiringProblem.Code.MIXED_ANNOTATIONS, WiringProblem.Code.MIXED_ANNOTATIONS);
        });
    }

    static class FinalField {
        @Inject
        final Journal journal = null;
    }

    static class WrongType {
        @Inject(type = String.class)
        Journal journal;
    }

    @Test
    void aMemberThatCannotWorkNamesItselfAndTheFix() {
        assertThat(Wiring.of(FinalField.class).onlyError())
                .contains(FinalField.class.getName() + ".journal", "Fix: remove final");
        assertThat(Wiring.of(WrongType.class).refusal().getMessage())
                .contains("No String can be assigned to a Journal");
    }

    static class PlainBean {
        final Runnable absent;
        final Journal journal;

        PlainBean() {
            this(null, null);
        }

        @Inject
        PlainBean(Journal journal, @Inject(required = false) Runnable absent) {
            this.journal = journal;
            this.absent = absent;
        }

        @Bean
        static StringBuilder described(
                @Inject(name = "second") Long number, @Inject(required = false, name = "third") Long absent) {
            return new StringBuilder(number + " " + absent);
        }
    }

    @Test
    void constructorsAndBeanMethodsOfPlainBeansAreInjected() {
        Wiring.of(PlainBean.class)
                .with(runner -> runner.withBean("first", Long.class, () -> 1L).withBean("second", Long.class, () -> 2L))
                .runOnce(app -> {
                    assertThat(app.bean(PlainBean.class).journal).isSameAs(app.journal());
                    assertThat(app.context().getAutowireCapableBeanFactory().createBean(PlainBean.class).journal)
                            .isSameAs(app.journal());
                    assertThat(app.bean(StringBuilder.class)).hasToString("2 null");
                });
    }

    static class TooEarly implements BeanFactoryPostProcessor {
        @Inject
        Journal journal;

        @Override
        public void postProcessBeanFactory(ConfigurableListableBeanFactory beanFactory) {}
    }

    @Test
    void aMemberThatCouldOnlyStayNullIsRefused() {
        assertThat(Wiring.of(TooEarly.class).onlyError()).contains("TooEarly.journal", "before anything can inject");
    }
}
