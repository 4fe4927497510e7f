package dev.autoinject.review18;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Spring resolves the application's first {@code @Inject} point before the library has noted the use. */
class UnnoticedLateUseTest {
    private final ApplicationContextRunner app = Apps.of()
            .withBean("first", String.class, () -> "1", definition -> definition.setPrimary(true))
            .withBean("second", String.class, () -> "2");

    record Picky(@Inject(name = "second") String text) {}

    @Test
    void autowireServesAConstructorsParameter() {
        app.run(context -> assertThat(context.getAutowireCapableBeanFactory()
                        .autowire(Picky.class, AutowireCapableBeanFactory.AUTOWIRE_CONSTRUCTOR, false))
                .isEqualTo(new Picky("2")));
    }
}
