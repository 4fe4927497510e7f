package dev.autoinject.arguments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Assisted;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanCreationException;

class FactorySignaturesTest {
    public interface Notes {
        Note of(String text);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Notes.class)
    record Note(@Assisted String text) {}

    @Test
    void aPublicFactoryMayReturnAClassThatIsNot() {
        Wiring.of(Note.class)
                .warmedWith(Note.class, "warm")
                .run(app -> assertThat(app.bean(Notes.class).of("a")).isEqualTo(new Note("a")));
    }

    interface Sources {
        Source open(String name) throws IOException;

        Source undeclared(String name);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Sources.class)
    static class Source {
        Source(@Assisted String name) throws IOException {
            if (name.isEmpty()) {
                throw new IOException("no name");
            }
        }
    }

    @Test
    void aMethodThrowsWhatItDeclares() {
        Wiring.of(Source.class).runOnce(app -> {
            Sources sources = app.bean(Sources.class);
            for (int round = 0; round < 4; round++) {
                assertThatThrownBy(() -> sources.open(""))
                        .isInstanceOf(IOException.class)
                        .hasMessage("no name");
                assertThatThrownBy(() -> sources.undeclared("")).isInstanceOf(BeanCreationException.class);
                assertThat(sources.open("a")).isNotNull();
            }
            assertThat(app.route(Source.class).path()).isEqualTo("compiled");
        });
    }

    interface Cells {
        Cell<String> ofText(List<String> earlier, String value);

        <V> Cell<V> of(V value, List<V> earlier);
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Cells.class)
    record Cell<T>(@Assisted T value, @Assisted List<T> earlier) {}

    @Test
    void aMethodMayNameTheArgumentsOfAGenericProductThatIsNotOpen() {
        Wiring.of(Cell.class).runOnce(app -> {
            assertThat(app.bean(Cells.class).ofText(List.of("a"), "b")).isEqualTo(new Cell<>("b", List.of("a")));
            assertThat(app.bean(Cells.class).of(2, List.of(1))).isEqualTo(new Cell<>(2, List.of(1)));
        });
    }
}
