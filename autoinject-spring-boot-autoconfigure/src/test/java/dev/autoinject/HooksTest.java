package dev.autoinject;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.support.Wiring;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.context.metrics.buffering.BufferingApplicationStartup;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.metrics.ApplicationStartup;

/** The library's hooks in the bean factory. */
class HooksTest {
    interface Stock {}

    @Service(lifetime = Lifetime.SINGLETON, types = Stock.class)
    static class Shelf implements Stock {}

    @Lazy
    record Prying(Optional<Shelf> shelf, Stock stock) {}

    @Test
    void typesHoldUnderAResolverThatIsInstalledLater() {
        Wiring.of(Shelf.class, Prying.class).runOnce(app -> {
            ((DefaultListableBeanFactory) app.context().getBeanFactory())
                    .setAutowireCandidateResolver(new ContextAnnotationAutowireCandidateResolver());
            assertThat(app.bean(Prying.class).shelf()).isEmpty();
        });
    }

    @Test
    void anApplicationThatDoesNotUseTheLibraryKeepsItsStartup() {
        ApplicationStartup own = new BufferingApplicationStartup(10);
        Wiring.of()
                .with(runner -> runner.withInitializer(context -> context.setApplicationStartup(own)))
                .runOnce(app -> assertThat(app.context().getBeanFactory().getApplicationStartup())
                        .isSameAs(own));
    }
}
