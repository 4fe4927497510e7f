package dev.autoinject.internal.spring;

import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.scope.SingletonLock;
import dev.autoinject.internal.scope.WaitGraph;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * A bean factory's singleton lock. Its hold count is the only sign that a {@code FactoryBean} is making its product. A
 * thread that is creating something takes the lock through {@link WaitGraph}, so that it cannot deadlock with the
 * lock's holder.
 */
public final class SpringSingletonLock implements SingletonLock {
    /** During start-up Spring lets threads create singletons without the lock, and has them wait for each bean instead. */
    private final Set<Need> needs = ConcurrentHashMap.newKeySet();

    private final DefaultListableBeanFactory beanFactory;
    /** Unset until the library is in use. Scopes open before that too, but no service can be made in them. */
    private volatile @Nullable ReentrantLock watched;

    /** A thread that is creating a singleton, or waiting for the thread that does. */
    private record Need(Thread thread, String singleton) {}

    public SpringSingletonLock(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    /** Returns the bean factory's lock, whose holds count from now on. */
    ReentrantLock watch() {
        ReentrantLock lock = watched;
        if (lock == null) {
            lock = Reliance.SINGLETON_LOCK.require().read(beanFactory, "singletonLock", ReentrantLock.class);
            watched = lock;
        }
        return lock;
    }

    @Override
    public int holds() {
        ReentrantLock lock = watched;
        return lock == null ? 0 : lock.getHoldCount();
    }

    @Override
    public boolean keepsWaiting(Thread other) {
        ReentrantLock lock = watched;
        return (lock != null && lock.isHeldByCurrentThread() && lock.hasQueuedThread(other))
                || needs.stream()
                        .anyMatch(need -> need.thread().equals(other)
                                && needs.contains(new Need(Thread.currentThread(), need.singleton())));
    }

    @Override
    public Object call(Supplier<Object> work) {
        if (!wouldWait()) {
            return work.get();
        }
        ReentrantLock lock = watch();
        Object made = WaitGraph.lockOrHaveRun(lock, this::holder, work);
        if (made != null) {
            return made;
        }
        try {
            return work.get();
        } finally {
            lock.unlock();
            WaitGraph.released(lock);
        }
    }

    /**
     * Call it before Spring creates a singleton. It returns once Spring can do so, or find the singleton made, without blocking
     * on its lock. The result must be run when Spring is done.
     */
    Runnable before(String singleton) {
        ReentrantLock lock = watch();
        boolean locked = wouldWait() && WaitGraph.lockOrHaveRun(lock, this::holder, () -> make(singleton)) == null;
        Need need = new Need(Thread.currentThread(), singleton);
        boolean first = needs.add(need);
        return () -> {
            if (first) {
                needs.remove(need);
            }
            if (locked) {
                lock.unlock();
            }
            WaitGraph.released(lock);
        };
    }

    /** The lock does not name its owner, but any other thread that needs a singleton is queued for it. */
    private @Nullable Thread holder() {
        return needs.stream()
                .map(Need::thread)
                .filter(thread -> !watch().hasQueuedThread(thread))
                .findFirst()
                .orElse(null);
    }

    private Object make(String singleton) {
        if (beanFactory.isSingletonCurrentlyInCreation(singleton)) {
            throw new BeanCurrentlyInCreationException(singleton);
        }
        return beanFactory.getBean(singleton);
    }

    /** Only a thread that is creating something can have a claim. During start-up Spring lets threads go on without the lock. */
    private boolean wouldWait() {
        return RequestInference.isServingRequest()
                && !watch().isHeldByCurrentThread()
                && Reliance.SINGLETON_LOCK
                                .require()
                                .call(beanFactory, "isCurrentThreadAllowedToHoldSingletonLock", Boolean.class)
                        == null;
    }
}
