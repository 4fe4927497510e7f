package dev.autoinject.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.internal.plan.PlanCache;
import dev.autoinject.support.Database;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import jakarta.validation.constraints.NotBlank;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.config.InstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.beanvalidation.MethodValidationPostProcessor;

/** The 20,000th instance gets all that the first got. */
class FastPathTest {
    private static final int COUNT = 20_000;

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Leaf {
        int marks;

        String name() {
            return "leaf";
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Root {
        @Inject
        private Leaf leaf;

        @Inject
        private Journal journal;
    }

    private static <T> T last(Wiring.App app, Class<T> type) {
        return last(app, type, COUNT);
    }

    private static <T> T last(Wiring.App app, Class<T> type, int count) {
        T instance = null;
        for (int i = 0; i < count; i++) {
            instance = app.inScope(() -> app.get(type));
        }
        return instance;
    }

    @Test
    void aPlainGraphIsCompiledOnlyAfterItsFirstUseAndOnlyIfAllowed() {
        Wiring.of(Root.class, Leaf.class).runOnce(app -> {
            assertThat(app.route(Root.class).path()).isEqualTo("spring");
            assertThat(last(app, Root.class).leaf).isNotNull().isNotSameAs(app.get(Root.class).leaf);
            assertThat(app.route(Root.class).path()).isEqualTo("compiled");
        });
        Wiring.of(Root.class, Leaf.class)
                .properties("autoinject.fast-path=false")
                .runOnce(app -> {
                    last(app, Root.class, 3);
                    assertThat(app.route(Root.class))
                            .isEqualTo(new PlanCache.Route("spring", "autoinject.fast-path is false"));
                });
    }

    static class Marking implements DestructionAwareBeanPostProcessor {
        @Override
        public Object postProcessBeforeInitialization(Object bean, String name) {
            return mark(bean, 1);
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            return mark(bean, 10);
        }

        @Override
        public void postProcessBeforeDestruction(Object bean, String name) {
            mark(bean, 100);
        }

        static Object mark(Object bean, int amount) {
            if (bean instanceof Leaf leaf) {
                leaf.marks += amount;
            }
            return bean;
        }
    }

    @Test
    void anUnknownPostProcessorSeesEveryInstanceAlsoWhenAddedLate() {
        Wiring.of(Root.class, Leaf.class).runOnce(app -> {
            assertThat(last(app, Root.class).leaf.marks).isZero();
            app.context().getBeanFactory().addBeanPostProcessor(new Marking());
            assertThat(last(app, Root.class, 1).leaf.marks).isEqualTo(111);
            assertThat(last(app, Root.class).leaf.marks).isEqualTo(111);
            assertThat(app.route(Leaf.class))
                    .isEqualTo(new PlanCache.Route("planned", "each instance goes to FastPathTest.Marking"));
        });
    }

    @Test
    void aPostProcessorSwappedForAnotherIsNoticed() {
        Wiring.of(Root.class, Leaf.class).runOnce(app -> {
            last(app, Root.class, 3);
            var factory = (DefaultListableBeanFactory) app.context().getBeanFactory();
            factory.getBeanPostProcessors()
                    .removeIf(processor -> processor.getClass().getSimpleName().equals("BeanPostProcessorChecker"));
            factory.addBeanPostProcessor(new Marking());
            assertThat(last(app, Root.class, 1).leaf.marks).isEqualTo(111);
        });
    }

    static class Instantiating implements InstantiationAwareBeanPostProcessor {
        @Override
        public boolean postProcessAfterInstantiation(Object bean, String name) {
            return Marking.mark(bean, 1) != null;
        }
    }

    @Test
    void anInstantiationAwarePostProcessorSeesEveryInstance() {
        Wiring.of(Root.class, Leaf.class, Instantiating.class).runOnce(app -> {
            assertThat(last(app, Root.class).leaf.marks).isOne();
            assertThat(app.route(Leaf.class).reason()).contains("Instantiating takes part in instantiation");
        });
    }

    @Aspect
    @EnableAspectJAutoProxy
    static class Shouting {
        @Around("execution(String dev.autoinject.plan.FastPathTest.Leaf.name())")
        Object shout(ProceedingJoinPoint call) throws Throwable {
            return call.proceed() + "!";
        }
    }

    @Test
    void anAspectMatchedByPointcutAloneApplies() {
        Wiring.of(Root.class, Leaf.class, Shouting.class)
                .runOnce(app -> assertThat(last(app, Root.class).leaf.name()).isEqualTo("leaf!"));
    }

    @Aspect("perthis(execution(String dev.autoinject.plan.FastPathTest.Leaf.name()))")
    static class Counting {
        private int calls;

        @Around("execution(String dev.autoinject.plan.FastPathTest.Leaf.name())")
        Object count(ProceedingJoinPoint call) throws Throwable {
            return call.proceed() + " " + ++calls;
        }
    }

    @Test
    void anAspectWithAnInstancePerObjectIsNotShared() {
        Wiring.of(Leaf.class, Shouting.class)
                .with(runner ->
                        runner.withBean(Counting.class, Counting::new, definition -> definition.setScope("prototype")))
                .runOnce(app -> assertThat(
                                Stream.generate(() -> app.get(Leaf.class).name())
                                        .limit(6))
                        .allMatch(name -> name.matches("leaf(! 1| 1!)")));
    }

    @EnableMethodSecurity
    @EnableCaching
    static class Guarding {
        @Bean
        static CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }

        @Bean
        static MethodValidationPostProcessor validation() {
            return new MethodValidationPostProcessor();
        }
    }

    @Service
    @Validated
    static class Vault {
        @PreAuthorize("hasRole('ADMIN')")
        public String open() {
            return "gold";
        }

        @Transactional
        public boolean inTransaction() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }

        @Cacheable("ids")
        public UUID cached(@NotBlank String key) {
            return UUID.randomUUID();
        }
    }

    @Test
    void securityTransactionsCachingAndValidationApply() {
        Wiring.of(Database.class, Guarding.class, Vault.class).runOnce(app -> {
            Vault vault = last(app, Vault.class);
            assertThat(app.route(Vault.class).path()).isEqualTo("planned");
            assertThat(vault.inTransaction()).isTrue();
            assertThat(vault.cached("a")).isEqualTo(vault.cached("a"));
            assertThatThrownBy(() -> vault.cached(" "))
                    .isInstanceOf(jakarta.validation.ConstraintViolationException.class);
            try {
                SecurityContextHolder.getContext()
                        .setAuthentication(new TestingAuthenticationToken("guest", "", "ROLE_GUEST"));
                assertThatThrownBy(vault::open)
                        .isInstanceOf(org.springframework.security.access.AccessDeniedException.class);
                SecurityContextHolder.getContext()
                        .setAuthentication(new TestingAuthenticationToken("admin", "", "ROLE_ADMIN"));
                assertThat(vault.open()).isEqualTo("gold");
            } finally {
                SecurityContextHolder.clearContext();
            }
        });
    }

    @Service
    static class Annotated implements InitializingBean {
        final List<String> calls = new ArrayList<>();

        @Autowired
        Leaf autowired;

        @jakarta.annotation.Resource
        Journal journal;

        @Value("${size}")
        int size;

        @PostConstruct
        void ready() {
            calls.add("ready " + size);
        }

        @Override
        public void afterPropertiesSet() {
            calls.add("set");
        }
    }

    @Service
    static class Knowing implements BeanNameAware, ApplicationContextAware {
        String name;
        ApplicationContext context;

        @Override
        public void setBeanName(String name) {
            this.name = name;
        }

        @Override
        public void setApplicationContext(ApplicationContext context) {
            this.context = context;
        }
    }

    @Service(types = Supplier.class)
    record Wrapped() implements Supplier<String> {
        @Override
        public String get() {
            return "core";
        }
    }

    @Decorates(Supplier.class)
    record Wrapper(Supplier<String> inner) implements Supplier<String> {
        @Override
        public String get() {
            return "(" + inner.get() + ")";
        }
    }

    @Test
    void springsAnnotationsCallbacksAndDecoratorsApply() {
        Wiring.of(Leaf.class, Annotated.class, Knowing.class, Wrapped.class, Wrapper.class)
                .properties("size=4")
                .runOnce(app -> {
                    assertThat(last(app, Annotated.class))
                            .hasNoNullFieldsOrProperties()
                            .extracting(each -> each.calls)
                            .isEqualTo(List.of("ready 4", "set"));
                    assertThat(app.route(Annotated.class).path()).isEqualTo("planned");
                    assertThat(last(app, Knowing.class)).hasNoNullFieldsOrProperties();
                    assertThat(last(app, Supplier.class).get()).isEqualTo("(core)");
                });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    record Hopeful(@Inject(required = false) Runnable late, Journal journal) {}

    @Test
    void aPlanFollowsNewDefinitionsAndReplacedSingletons() {
        Wiring.of(Hopeful.class).runOnce(app -> {
            assertThat(last(app, Hopeful.class, 3).late()).isNull();
            var context = (GenericApplicationContext) app.context().getSourceApplicationContext();
            context.registerBean(Runnable.class, () -> () -> {});
            assertThat(last(app, Hopeful.class, 3).late()).isNotNull();
            context.getDefaultListableBeanFactory().destroySingleton("journal");
            assertThat(last(app, Hopeful.class, 1).journal())
                    .isNotSameAs(app.journal())
                    .isSameAs(context.getBean(Journal.class));
        });
    }
}
