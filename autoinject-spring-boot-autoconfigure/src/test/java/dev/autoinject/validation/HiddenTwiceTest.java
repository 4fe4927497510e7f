package dev.autoinject.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import org.junit.jupiter.api.Test;

/** One fix must do for a service that both its types and its visibility keep from a point. */
class HiddenTwiceTest {
    interface Stock {}

    @Service(visibleTo = "com.shop")
    static class Shelf implements Stock {}

    @Service(
            types = Stock.class,
            visibleTo = {"com.shop", "dev.autoinject.validation"})
    static class MendedShelf implements Stock {}

    @Service(visibleTo = "dev.autoinject")
    static class VisibleShelf implements Stock {}

    @Service
    record Counter(Stock stock) {}

    @Test
    void theFixNamesThePackageAsWellAsTheType() {
        assertThat(Wiring.of(Shelf.class, Counter.class).onlyError())
                .contains("add types = Stock.class", "add \"dev.autoinject.validation\" to its visibleTo");
        Wiring.of(MendedShelf.class, Counter.class)
                .runOnce(app -> assertThat(app.injector().problems()).isEmpty());
        assertThat(Wiring.of(VisibleShelf.class, Counter.class).onlyError()).doesNotContain("visibleTo");
    }
}
