package dev.autoinject.internal.resolution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.internal.model.InjectionPoint;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.ResolvableType;

class RevisionTest {
    @Test
    void onlyChangesThatCanMatterChangeTheRevision() {
        DefaultListableBeanFactory beanFactory = new DefaultListableBeanFactory();
        beanFactory.registerBeanDefinition("lazy", new RootBeanDefinition(StringBuffer.class));
        CandidateResolver selector = new CandidateResolver(beanFactory, new Catalog(null, beanFactory));
        selector.settle();
        selector.select(InjectionPoint.lookup(ResolvableType.forClass(CharSequence.class), null, false), null);
        int first = selector.revision();

        beanFactory.getBean("lazy");
        beanFactory.registerSingleton("unrelated", 1);
        assertThat(selector.revision()).isEqualTo(first);

        beanFactory.registerSingleton("rival", "");
        int second = selector.revision();
        beanFactory.destroySingleton("lazy");
        assertThat(List.of(first, second, selector.revision())).doesNotHaveDuplicates();
    }

    @Test
    @SuppressWarnings("serial")
    void aRelianceThatNoLongerHoldsIsNamed() {
        DefaultListableBeanFactory changed = new DefaultListableBeanFactory() {
            @Override
            public void destroySingleton(String name) {}
        };
        assertThatThrownBy(() -> FactoryInternals.requireChangesToShow(changed))
                .hasMessageContainingAll("AutoInject relies on", "a singleton is destroyed");
        assertThatThrownBy(() -> FactoryInternals.field(DefaultListableBeanFactory.class, "renamed", Map.class))
                .hasMessageContaining("the field DefaultListableBeanFactory.renamed");
    }
}
