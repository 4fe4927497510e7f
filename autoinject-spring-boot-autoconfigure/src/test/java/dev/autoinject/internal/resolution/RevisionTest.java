package dev.autoinject.internal.resolution;

import static dev.autoinject.internal.reliance.Probes.failing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.reliance.Reliance;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;

/** Each test runs with the bean factory's fields, and with the public API in their place. */
class RevisionTest {
    private static final InjectionPoint TEXTS = InjectionPoint.lookup(
                    ResolvableType.forRawClass(CharSequence.class), null, false)
            .asList();

    private final DefaultListableBeanFactory beanFactory = new DefaultListableBeanFactory();
    private final Catalog catalog = new Catalog(null, beanFactory);
    private final CandidateResolver resolver = new CandidateResolver(beanFactory, catalog);

    RevisionTest() {
        beanFactory.registerBeanDefinition("lazy", new RootBeanDefinition(StringBuffer.class));
        resolver.settle();
    }

    private static AutoCloseable withFields(boolean available) {
        return available ? failing() : failing(Reliance.CHANGE_DETECTION);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onlyChangesThatCanMatterChangeAnAnswer(boolean fields) throws Exception {
        try (AutoCloseable probes = withFields(fields)) {
            Selection first = resolver.select(TEXTS, null);
            beanFactory.getBean("lazy");
            beanFactory.registerSingleton("unrelated", 1);
            assertThat(resolver.select(TEXTS, null)).isSameAs(first);

            beanFactory.registerSingleton("rival", "");
            assertThat(resolver.select(TEXTS, null).injected())
                    .extracting(Candidate::name)
                    .containsExactly("lazy", "rival");

            beanFactory.destroySingleton("rival");
            beanFactory.registerSingleton("rival", 2);
            assertThat(resolver.select(TEXTS, null).injected())
                    .extracting(Candidate::name)
                    .containsExactly("lazy");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachChangeEndsTheRevision(boolean fields) throws Exception {
        beanFactory.getBean("lazy");
        ChangeDetector changes = catalog.changes();
        List<Runnable> all = List.of(
                () -> beanFactory.registerSingleton("manual", 1),
                () -> beanFactory.destroySingleton("manual"),
                () -> beanFactory.destroySingleton("lazy"),
                () -> beanFactory.registerBeanDefinition("next", new RootBeanDefinition(Object.class)),
                () -> beanFactory.removeBeanDefinition("next"),
                changes::noteChange,
                changes::noteDefinitionReset,
                changes::notePlansDiscarded,
                () -> beanFactory.addBeanPostProcessor(new BeanPostProcessor() {}));
        try (AutoCloseable probes = withFields(fields)) {
            for (Runnable change : all) {
                Revision before = changes.examine();
                assertThat(changes.current()).isSameAs(before);
                assertThat(before.holds()).isEqualTo(fields);
                change.run();
                assertThat(changes.examine()).isNotSameAs(before);
                assertThat(before.holds()).isFalse();
            }
        }
    }
}
