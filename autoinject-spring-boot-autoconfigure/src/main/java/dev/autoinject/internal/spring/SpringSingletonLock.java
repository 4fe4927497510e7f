package dev.autoinject.internal.spring;

import dev.autoinject.internal.model.SpringInternals;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.scope.SingletonLock;
import dev.autoinject.internal.scope.WaitGraph;
import java.lang.reflect.Method;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/** The singleton lock of a bean factory. It is the one sign of a factory bean's product being made, which has no hook. */
public final class SpringSingletonLock implements SingletonLock {
    private final DefaultListableBeanFactory beanFactory;
    private final ReentrantLock lock;
    private final Method policy =
            SpringInternals.method(DefaultListableBeanFactory.class, "isCurrentThreadAllowedToHoldSingletonLock");

    /** Finds a bean factory's lock. */
    public SpringSingletonLock(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
        this.lock = SpringInternals.field(beanFactory, "singletonLock", ReentrantLock.class);
    }

    @Override
    public int holds() {
        return lock.getHoldCount();
    }

    @Override
    public boolean keepsWaiting(Thread other) {
        return lock.isHeldByCurrentThread() && lock.hasQueuedThread(other);
    }

    @Override
    public Object call(Supplier<Object> work) {
        if (!wouldWait()) {
            return work.get();
        }
        Object made = WaitGraph.lockOrHaveRun(lock, work);
        if (made != null) {
            return made;
        }
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }

    /** Returns once Spring can make a singleton, or find it made, without waiting; if true, {@link #unlock} must follow. */
    boolean lockFor(String singleton) {
        return wouldWait() && WaitGraph.lockOrHaveRun(lock, () -> make(singleton)) == null;
    }

    private Object make(String singleton) {
        if (beanFactory.isSingletonCurrentlyInCreation(singleton)) {
            throw new BeanCurrentlyInCreationException(singleton);
        }
        return beanFactory.getBean(singleton);
    }

    void unlock() {
        lock.unlock();
    }

    /** Only a thread that is creating something can have a claim. During start-up Spring lets threads go on without the lock. */
    private boolean wouldWait() {
        return RequestInference.isServingRequest()
                && !lock.isHeldByCurrentThread()
                && ReflectionUtils.invokeMethod(policy, beanFactory) == null;
    }
}
