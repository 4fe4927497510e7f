package dev.autoinject.plan;

import static dev.autoinject.plan.BothPaths.assertCollected;
import static dev.autoinject.plan.BothPaths.journalOf;
import static dev.autoinject.plan.BothPaths.note;
import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.aopalliance.intercept.MethodInterceptor;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.aop.support.StaticMethodMatcherPointcut;
import org.springframework.aop.support.annotation.AnnotationMatchingPointcut;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.core.PriorityOrdered;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.test.util.AopTestUtils;
import org.springframework.transaction.annotation.EnableTransactionManagement;

/** Later instances get their advice from a plan, and it is the advice that Spring would give them. */
class ReplayedAdviceTest {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Marked {}

    public interface Door {
        String open();

        String knock();
    }

    @Service(lifetime = Lifetime.TRANSIENT, types = Door.class)
    public static class Guarded implements Door {
        @Marked
        @Override
        public String open() {
            return "open";
        }

        @Override
        public String knock() {
            return "knock";
        }
    }

    public static class Unguarded implements Door {
        @Override
        public String open() {
            return "ajar";
        }

        @Override
        public String knock() {
            return "knock";
        }
    }

    @EnableAspectJAutoProxy
    static class Proxying {}

    static class Marking {
        final AtomicInteger made = new AtomicInteger();

        @Bean
        Advisor marker() {
            return marking("advisor " + made.incrementAndGet());
        }
    }

    static PointcutAdvisor marking(Object mark) {
        return new DefaultPointcutAdvisor(
                AnnotationMatchingPointcut.forMethodAnnotation(Marked.class),
                (MethodInterceptor) call -> mark + ": " + call.proceed());
    }

    private static final Wiring ADVISED = Wiring.of(Proxying.class, Marking.class, Guarded.class);

    @Test
    void anotherTargetForOneInstanceTakesNoAdviceFromTheOthers() {
        assertThat(journalOf(ADVISED, app -> {
                    note(app, Door.class, Door::knock);
                    app.journal().clear();
                    Door changed = app.get(Door.class);
                    ((Advised) changed).setTargetSource(new SingletonTargetSource(new Unguarded()));
                    app.journal().add(changed.open());
                    note(app, Door.class, Door::open);
                }))
                .containsOnly("ajar", "advisor 1: open");
    }

    static class StoppingOnce implements BeanPostProcessor, PriorityOrdered {
        private final AtomicBoolean stopped = new AtomicBoolean();

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return bean instanceof Door && !stopped.getAndSet(true) ? null : bean;
        }

        @Override
        public int getOrder() {
            return 0;
        }
    }

    @Test
    void adviceAppliesAlthoughAPostProcessorKeptItFromTheFirstInstance() {
        Wiring wiring = Wiring.of(Proxying.class, Marking.class, Guarded.class, StoppingOnce.class);
        assertThat(journalOf(wiring, app -> note(app, Door.class, Door::open)))
                .startsWith("open")
                .endsWith("advisor 1: open");
    }

    @Test
    void aReplacedAdvisorAdvisesTheNextInstance() {
        assertThat(journalOf(ADVISED, app -> {
                    note(app, Door.class, Door::open);
                    BothPaths.beanFactory(app).destroySingleton("marker");
                    note(app, Door.class, Door::open);
                }))
                .endsWith("advisor 2: open");
    }

    static class MarkingByThread {
        @Bean
        @Scope("thread")
        Advisor marker() {
            return marking(Thread.currentThread().getName());
        }
    }

    static class MarkingByThreadThroughProxy {
        @Bean
        @Scope(value = "thread", proxyMode = ScopedProxyMode.INTERFACES)
        static PointcutAdvisor marker() {
            return marking(Thread.currentThread().getName());
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {MarkingByThread.class, MarkingByThreadThroughProxy.class})
    void anAdvisorOfOneThreadNeverAdvisesAnothersInstance(Class<?> marking) {
        Wiring wiring = Wiring.of(Proxying.class, marking, Guarded.class)
                .with(runner -> runner.withInitializer(
                        context -> context.getBeanFactory().registerScope("thread", new SimpleThreadScope())));
        assertThat(journalOf(wiring, app -> {
                    for (String user : List.of("ann", "bob")) {
                        Thread thread = new Thread(() -> note(app, Door.class, Door::open), user);
                        thread.start();
                        thread.join();
                    }
                }))
                .hasSize(10)
                .satisfies(
                        journal -> assertThat(journal.subList(5, 10)).allMatch(entry -> entry.matches("(bob: )+open")));
    }

    static class Switching {
        final AtomicBoolean on = new AtomicBoolean();

        @Bean
        Advisor switched() {
            Pointcut whileOn = new StaticMethodMatcherPointcut() {
                @Override
                public boolean matches(Method method, Class<?> type) {
                    return on.get();
                }
            };
            return new DefaultPointcutAdvisor(whileOn, (MethodInterceptor) call -> call.proceed() + " audited");
        }
    }

    @Test
    void anApplicationsOwnPointcutIsAskedForEachInstance() {
        assertThat(journalOf(Wiring.of(Proxying.class, Marking.class, Switching.class, Guarded.class), app -> {
                    note(app, Door.class, Door::open);
                    app.bean(Switching.class).on.set(true);
                    note(app, Door.class, Door::open);
                }))
                .containsOnly("advisor 1: open", "advisor 1: open audited");
    }

    @EnableTransactionManagement
    @EnableCaching
    @EnableMethodSecurity
    static class SpringsOwn {
        @Bean
        CacheManager cacheManager() {
            return new ConcurrentMapCacheManager();
        }
    }

    @Test
    void springsOwnAdvisorsAreNotMatchedAgain() {
        Wiring.of(Proxying.class, SpringsOwn.class, Marking.class, Guarded.class)
                .runOnce(app -> {
                    note(app, Door.class, Door::open);
                    assertThat(app.route(Guarded.class).reason()).isEqualTo("each instance gets a proxy");
                });
    }

    @Aspect("pertarget(execution(* open()))")
    @Scope("prototype")
    static class Remembering {
        Object target;

        @Around("execution(* open())")
        Object remember(ProceedingJoinPoint call) throws Throwable {
            target = call.getTarget();
            return call.proceed();
        }
    }

    @Test
    void anInstancesOwnAspectDoesNotKeepItAlive() {
        Wiring.of(Proxying.class, Remembering.class, Guarded.class).run(app -> {
            note(app, Door.class, Door::open);
            assertCollected(usedTarget(app.get(Door.class)));
        });
    }

    private static WeakReference<Object> usedTarget(Door door) {
        door.open();
        return new WeakReference<>(AopTestUtils.getUltimateTargetObject(door));
    }

    @Test
    void anAdvisorThatWasAddedToSomeInstancesGoesWithThem() {
        ADVISED.run(app -> {
            note(app, Door.class, Door::open);
            assertCollected(adviseThreeByHand(app));
        });
    }

    private static WeakReference<Object> adviseThreeByHand(Wiring.App app) {
        Object user = new StringBuilder("ann");
        Advisor advisor = marking(user);
        for (int i = 0; i < 3; i++) {
            Door door = app.get(Door.class);
            ((Advised) door).addAdvisor(advisor);
            assertThat(door.open()).isEqualTo("advisor 1: ann: open");
        }
        return new WeakReference<>(user);
    }

    static class Swapping implements BeanPostProcessor {
        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return bean instanceof Door ? new Unguarded() : bean;
        }
    }

    @Test
    void theReasonNamesAProxyOnlyWhereThereIsOne() {
        Wiring.of(Proxying.class, Guarded.class, Swapping.class).runOnce(app -> {
            note(app, Door.class, Door::open);
            assertThat(app.route(Guarded.class).reason())
                    .isEqualTo("each instance goes to ReplayedAdviceTest.Swapping");
        });
    }
}
