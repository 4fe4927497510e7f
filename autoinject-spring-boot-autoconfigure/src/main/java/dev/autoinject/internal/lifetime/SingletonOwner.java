package dev.autoinject.internal.lifetime;

import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.DisposalOrder;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Owns what is made for a singleton. It registers itself with Spring as a disposable bean that depends on the singleton
 * or the other way round, so that Spring disposes it in the right turn.
 */
public final class SingletonOwner implements Owner, DisposableBean {
    private final DefaultListableBeanFactory beanFactory;
    private final ScopeManager scopes;
    private final String singleton;
    private final boolean beforeSingleton;
    private final List<Disposal> disposals = new ArrayList<>(0);

    private SingletonOwner(
            DefaultListableBeanFactory beanFactory, ScopeManager scopes, String singleton, boolean beforeSingleton) {
        this.beanFactory = beanFactory;
        this.scopes = scopes;
        this.singleton = singleton;
        this.beforeSingleton = beforeSingleton;
    }

    /** Returns the owner of a singleton's transients, which outlast it. */
    public static SingletonOwner after(DefaultListableBeanFactory beanFactory, ScopeManager scopes, String singleton) {
        return new SingletonOwner(beanFactory, scopes, singleton, false);
    }

    /** Returns the owner of a singleton's decorators, which go first. */
    static SingletonOwner before(DefaultListableBeanFactory beanFactory, ScopeManager scopes, String singleton) {
        return new SingletonOwner(beanFactory, scopes, singleton, true);
    }

    @Override
    public void own(Disposal disposal) {

        String key = singleton + (beforeSingleton ? "#decorators" : "#transients");
        synchronized (disposals) {
            disposals.add(disposal);
        }
        beanFactory.registerDisposableBean(key, this);
        // This puts the transient's own singleton dependencies after it.
        beanFactory.registerDependentBean(disposal.name(), key);
        if (beforeSingleton) {
            beanFactory.registerDependentBean(singleton, key);
        } else {
            beanFactory.registerContainedBean(key, singleton);
        }
    }

    @Override
    public void destroy() {
        List<Disposal> all;
        synchronized (disposals) {
            all = List.copyOf(disposals);
            disposals.clear();
        }
        List<Throwable> failures = new ArrayList<>();
        DisposalOrder.run(all, failures);
        scopes.report(failures);
    }
}
