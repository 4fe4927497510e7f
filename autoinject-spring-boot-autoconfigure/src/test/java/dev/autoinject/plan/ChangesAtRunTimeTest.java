package dev.autoinject.plan;

import static dev.autoinject.plan.BothPaths.journalOf;
import static dev.autoinject.plan.BothPaths.note;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.CommonAnnotationBeanPostProcessor;

/** A plan follows what an application changes while it runs. */
class ChangesAtRunTimeTest {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Wired {}

    @Retention(RetentionPolicy.RUNTIME)
    @interface Started {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Custom {
        @Wired
        Journal journal;

        boolean started;

        @Started
        void start() {
            started = true;
        }
    }

    @Test
    void annotationProcessorsThatComeLateSeeEveryInstance() {
        assertThat(journalOf(Wiring.of(Custom.class), app -> {
                    app.get(Custom.class);
                    var autowiring = new AutowiredAnnotationBeanPostProcessor();
                    autowiring.setAutowiredAnnotationType(Wired.class);
                    autowiring.setBeanFactory(BothPaths.beanFactory(app));
                    var starting = new CommonAnnotationBeanPostProcessor();
                    starting.setInitAnnotationType(Started.class);
                    BothPaths.beanFactory(app).addBeanPostProcessors(List.of(autowiring, starting));
                    note(app, Custom.class, each -> (each.journal != null) + " " + each.started);
                }))
                .containsOnly("true true");
    }

    record Noting(String mark, Journal journal) implements BeanPostProcessor {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            journal.add(mark);
            return bean;
        }
    }

    @Test
    void aPostProcessorSwappedInTheMiddleOfTheListIsNoticed() {
        assertThat(journalOf(Wiring.of(Custom.class), app -> {
                    DefaultListableBeanFactory beanFactory = BothPaths.beanFactory(app);
                    Noting old = new Noting("old", app.journal());
                    beanFactory.addBeanPostProcessors(List.of(old, new Noting("last", app.journal())));
                    note(app, Custom.class, each -> "made");
                    beanFactory
                            .getBeanPostProcessors()
                            .replaceAll(each -> each.equals(old) ? new Noting("new", app.journal()) : each);
                    note(app, Custom.class, each -> "made");
                }))
                .endsWith("new", "last", "made");
    }

    static class Pool implements DisposableBean {
        Runnable whileClosing = () -> {};
        boolean closed;

        @Override
        public void destroy() {
            whileClosing.run();
            closed = true;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Borrower(Pool pool) {}

    @Test
    void aSingletonIsLetGoAlthoughInstancesWereMadeWhileItWasDestroyed() {
        assertThat(journalOf(Wiring.of(Borrower.class).with(runner -> runner.withBean("pool", Pool.class)), app -> {
                    Runnable traffic = () -> note(app, Borrower.class, each -> each.pool().closed);
                    traffic.run();
                    app.bean(Pool.class).whileClosing = traffic;
                    BothPaths.beanFactory(app).destroySingleton("pool");
                    traffic.run();
                }))
                .hasSize(15)
                .containsOnly("false");
    }

    record Tariff(String name) {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Billing {
        @Autowired
        Tariff tariff;
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Offer {
        @Inject(name = "special", required = false)
        Tariff tariff;
    }

    private static Wiring withTariff(Class<?> service) {
        return Wiring.of(service).with(runner -> runner.withBean("usual", Tariff.class, () -> new Tariff("usual")));
    }

    @Test
    void anAutowiredMemberKeepsTheBeanThatSpringChoseForIt() {
        assertThat(journalOf(withTariff(Billing.class), app -> {
                    note(app, Billing.class, each -> each.tariff.name());
                    RootBeanDefinition late = new RootBeanDefinition(Tariff.class, () -> new Tariff("late"));
                    late.setPrimary(true);
                    BothPaths.beanFactory(app).registerBeanDefinition("late", late);
                    app.context().getBean("late");
                    note(app, Billing.class, each -> each.tariff.name());
                }))
                .containsOnly("usual");
    }

    @Test
    void aNewAliasFillsAnOptionalMember() {
        assertThat(journalOf(withTariff(Offer.class), app -> {
                    note(app, Offer.class, each -> each.tariff != null);
                    BothPaths.beanFactory(app).registerAlias("usual", "special");
                    note(app, Offer.class, each -> each.tariff != null);
                }))
                .startsWith("false")
                .endsWith("true");
    }
}
