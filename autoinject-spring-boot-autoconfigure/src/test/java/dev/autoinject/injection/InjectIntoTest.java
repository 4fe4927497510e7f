package dev.autoinject.injection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.InjectInto;
import dev.autoinject.Service;
import dev.autoinject.WiringException;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The parts that a service holds are injected along with it. */
class InjectIntoTest {
    static class Part {
        @InjectInto
        Part other;

        int injections;

        @Inject
        void count(Journal journal) {
            injections++;
        }
    }

    static class Leaf extends Tracked {}

    @Service
    static class Whole {
        @InjectInto
        final Part first = new Part();

        @InjectInto
        final Part second = new Part();

        @InjectInto(order = 1)
        Leaf created;

        boolean createdInTime;

        Whole() {
            first.other = second;
            second.other = first;
        }

        @Inject(order = 2)
        void check() {
            createdInTime = created != null && first.injections == 0;
        }
    }

    @Test
    void partsThatReferToEachOtherAreEachInjectedOnce() {
        Wiring.of(Whole.class).run(app -> {
            Whole whole = app.inScope(() -> app.get(Whole.class));
            assertThat(List.of(whole.first.injections, whole.second.injections, whole.created.closes()))
                    .containsOnly(1);
            assertThat(whole.createdInTime).isTrue();
            assertThatThrownBy(() -> app.injector().injectInto(new Part()))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining("Part -> Part");
        });
    }

    static class Configured {
        @Inject
        Journal journal;

        Configured(Thread notAService) {}
    }

    static class Holder {
        @InjectInto
        Configured given = new Configured(null);
    }

    @Test
    void theConstructorOfAPartThatIsGivenRaisesNoAlarm() {
        Wiring.of(Holder.class)
                .runOnce(app -> assertThat(app.bean(Holder.class).given.journal).isSameAs(app.journal()));
    }
}
