package dev.autoinject.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.Journal;
import dev.autoinject.support.Tracked;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.AopContext;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.annotation.EnableAspectJAutoProxy;

/** What a plan must still get right once it is warm. */
class WarmPlanTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    static class Leaf {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Twig(Leaf a, Leaf b, Leaf c, Leaf d) {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Branch(Twig a, Twig b, Twig c, Twig d) {}

    @Service(lifetime = Lifetime.TRANSIENT)
    record Tree(Branch a, Branch b, Branch c, Branch d) {}

    @Test
    void aGraphTooLargeToInlineIsStillCompiledAndSharesNothing() {
        Wiring.of(Leaf.class, Twig.class, Branch.class, Tree.class).runOnce(app -> {
            List<Leaf> leaves = Stream.generate(() -> app.get(Tree.class))
                    .limit(3)
                    .flatMap(tree -> Stream.of(tree.a, tree.b, tree.c, tree.d))
                    .flatMap(branch -> Stream.of(branch.a, branch.b, branch.c, branch.d))
                    .flatMap(twig -> Stream.of(twig.a, twig.b, twig.c, twig.d))
                    .toList();
            assertThat(leaves).hasSize(3 * 64).doesNotContainNull().doesNotHaveDuplicates();
            assertThat(app.route(Tree.class).path()).isEqualTo("compiled");
        });
    }

    @Service
    static class Session extends Tracked {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Step {
        @Inject
        Session session;

        @Inject(required = false)
        CharSequence label = "kept";
    }

    @Test
    void aCompiledPlanGetsEachScopesInstanceAndLeavesAMissingOptionalAlone() {
        Wiring.of(Session.class, Step.class).runOnce(app -> {
            for (int i = 0; i < 3; i++) {
                try (ServiceScope scope = app.injector().openScope()) {
                    Step step = app.get(Step.class);
                    assertThat(step.session).isSameAs(app.get(Session.class));
                    assertThat(step.label).isEqualTo("kept");
                }
            }
            assertThat(app.route(Step.class).path()).isEqualTo("compiled");
        });
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Twice implements InitializingBean {
        int calls;

        @Override
        @PostConstruct
        public void afterPropertiesSet() {
            calls++;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Defined {
        final List<String> steps = new ArrayList<>();

        public void setColour(String colour) {
            steps.add(colour);
        }

        void begin() {
            steps.add("begun");
        }
    }

    @Test
    void aDefinitionsOwnStepsAndADoublyDeclaredCallbackRunOnce() {
        Wiring.of(Twice.class)
                .with(runner -> runner.withBean("defined", Defined.class, null, definition -> {
                    definition.getPropertyValues().add("colour", "red");
                    definition.setInitMethodName("begin");
                }))
                .run(app -> {
                    assertThat(app.get(Twice.class).calls).isOne();
                    assertThat(app.get(Defined.class).steps).containsExactly("red", "begun");
                });
    }

    interface Mirror {
        Object reflect();
    }

    @Service(lifetime = Lifetime.TRANSIENT, types = Mirror.class)
    static class Glass implements Mirror {
        @Override
        public Object reflect() {
            return AopContext.currentProxy();
        }
    }

    @Aspect
    static class Watcher {
        @Inject
        Journal journal;

        @Before("execution(* reflect())")
        void note() {
            journal.add("advised");
        }
    }

    @EnableAspectJAutoProxy(exposeProxy = true)
    static class ByInterface {}

    @EnableAspectJAutoProxy(exposeProxy = true, proxyTargetClass = true)
    static class ByClass {}

    @Test
    void laterInstancesGetTheSameKindOfAdviceProxyAsTheFirst() {
        for (Class<?> settings : List.of(ByInterface.class, ByClass.class)) {
            Wiring.of(settings, Watcher.class, Glass.class).runOnce(app -> {
                for (int i = 0; i < 6; i++) {
                    Mirror mirror = app.get(Mirror.class);
                    assertThat(mirror.reflect()).isSameAs(mirror);
                    assertThat(AopUtils.isCglibProxy(mirror)).isEqualTo(settings == ByClass.class);
                }
                assertThat(app.log()).hasSize(6);
                assertThat(app.route(Glass.class).path()).isEqualTo("planned");
            });
        }
    }
}
