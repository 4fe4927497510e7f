package dev.autoinject.internal.creation;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.Scope;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.BeansException;

/** Resolves a {@code @Lazy} point on first use, on behalf of whoever it was injected into. */
final class LazyTarget implements TargetSource {
    private final Engine engine;
    private final InjectionPoint point;
    private final @Nullable String consumer;
    private final Frame.Holder holder;
    private final @Nullable Owner owner;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile @Nullable Object kept;

    private LazyTarget(Engine engine, InjectionPoint point, @Nullable String consumer) {
        Frame frame = Frame.innermost(engine.scopes);
        this.engine = engine;
        this.point = point;
        this.consumer = consumer;
        this.holder = frame == null ? Frame.Holder.UNKNOWN : frame.holder();
        this.owner = frame == null ? null : frame.owner();
    }

    static Object proxy(Engine engine, InjectionPoint point, @Nullable String consumer) {
        ProxyFactory factory = new ProxyFactory();
        factory.setTargetSource(new LazyTarget(engine, point, consumer));
        if (point.type().toClass().isInterface()) {
            factory.addInterface(point.type().toClass());
        }
        return factory.getProxy(engine.beanFactory.getBeanClassLoader());
    }

    @Override
    public Class<?> getTargetClass() {
        return point.type().toClass();
    }

    @Override
    public Object getTarget() {
        Object target = kept;
        if (target != null) {
            return target;
        }
        boolean varies =
                engine.selector.select(point, consumer).chosen().stream().anyMatch(this::variesByCall);
        return varies ? required(engine.values.forLookup(point, consumer)) : resolveOnce();
    }

    private boolean variesByCall(Candidate candidate) {
        if (candidate.service() == null) {
            return candidate.external() == null && !engine.beanFactory.isSingleton(candidate.name());
        }
        return candidate.is(Lifetime.SCOPED)
                && holder != Frame.Holder.SCOPE
                && !point.shape().isPlural();
    }

    private Object resolveOnce() {
        lock.lock();
        Frame frame = holder == Frame.Holder.SCOPE && owner instanceof Scope scope
                ? scope.enter()
                : Frame.begin(engine.scopes, null, holder, owner);
        try {
            Object target = kept;
            if (target == null) {
                target = required(engine.values.forMember(point, consumer));
                kept = target;
            }
            return target;
        } catch (BeansException failure) {
            throw Failures.unwrap(failure);
        } finally {
            frame.close();
            lock.unlock();
        }
    }

    private Object required(@Nullable Object value) {
        if (value == null) {
            throw engine.values.unresolved(point, engine.selector.select(point, consumer));
        }
        return value;
    }
}
