package dev.autoinject.plan;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Journal;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.DeclareParents;
import org.springframework.aop.framework.AopContext;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.core.Ordered;

/** What the generated services are built from. */
public final class Parts {
    private Parts() {}

    public interface Job {
        String run();
    }

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Watched {}

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Counted {}

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Tagged {}

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Empty {}

    /** It numbers its instances, so that the journal shows which one a service got. */
    public abstract static class Numbered {
        private final String label;

        Numbered(Journal journal) {
            String kind = getClass().getSimpleName();
            journal.add("made " + kind);
            label = kind
                    + journal.entries().stream()
                            .filter(("made " + kind)::equals)
                            .count();
        }

        @Override
        public String toString() {
            return label;
        }
    }

    public interface Plugin {}

    @Service(
            lifetime = Lifetime.TRANSIENT,
            types = {Leaf.class, Plugin.class})
    @org.springframework.core.annotation.Order(2)
    public static class Leaf extends Numbered implements Plugin {
        Leaf(Journal journal) {
            super(journal);
        }
    }

    @Service(types = {Caller.class, Plugin.class})
    @org.springframework.core.annotation.Order(0)
    public static class Caller extends Numbered implements Plugin {
        Caller(Journal journal) {
            super(journal);
        }
    }

    /** Its place among the plug-ins keeps changing. */
    @Service(
            lifetime = Lifetime.SINGLETON,
            types = {Shared.class, Plugin.class})
    public static class Shared extends Numbered implements Plugin, Ordered {
        int order;

        Shared(Journal journal) {
            super(journal);
        }

        @Override
        public int getOrder() {
            return order;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    public static class Handle extends Numbered implements AutoCloseable {
        private final Journal journal;

        Handle(Journal journal) {
            super(journal);
            this.journal = journal;
        }

        @Override
        public void close() {
            journal.add("closed " + this);
        }
    }

    public interface Tally {
        int next();
    }

    public static class OwnTally implements Tally {
        private int count;

        @Override
        public int next() {
            return ++count;
        }
    }

    @Aspect
    static class Watching {
        @DeclareParents(value = "@dev.autoinject.plan.Parts.Tagged *", defaultImpl = OwnTally.class)
        static Tally tally;

        @Around("@annotation(dev.autoinject.plan.Parts.Watched)")
        Object watch(ProceedingJoinPoint call) throws Throwable {
            return "watched(" + call.proceed() + ", exposed " + (AopContext.currentProxy() == call.getThis()) + ")";
        }
    }

    @Aspect("perthis(@annotation(dev.autoinject.plan.Parts.Counted))")
    @org.springframework.context.annotation.Scope("prototype")
    static class Counting {
        private int calls;

        @Around("@annotation(dev.autoinject.plan.Parts.Counted)")
        Object count(ProceedingJoinPoint call) throws Throwable {
            return call.proceed() + " call " + ++calls;
        }
    }

    @EnableAspectJAutoProxy(exposeProxy = true)
    static class ByInterface {}

    @EnableAspectJAutoProxy(exposeProxy = true, proxyTargetClass = true)
    static class ByClass {}
}
