package dev.autoinject.internal.lifetime;

import dev.autoinject.internal.model.DisposalModel;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.DisposalOrder;
import dev.autoinject.internal.scope.Owner;
import dev.autoinject.internal.scope.ScopeManager;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableBeanFactory;

/**
 * Owns the transients of a bean in one of Spring's scopes. A session's bean outlives the request that happens to create it, and so must they. The session stores this as its destruction callback, so it is serialised with the bean.
 */
public final class ScopedBeanOwner implements Owner, Runnable, Serializable {
    private static final long serialVersionUID = 1L;
    private static final Log logger = LogFactory.getLog(ScopedBeanOwner.class);

    private final transient List<Disposal> made = new CopyOnWriteArrayList<>();
    private final transient ConfigurableBeanFactory beanFactory;
    private final transient String scopeName;
    private final transient String bean;
    private final transient ScopeManager scopes;
    private final transient RequestInference inference;
    private final transient AtomicBoolean registered = new AtomicBoolean();
    private transient volatile boolean complete;
    private transient volatile @Nullable Runnable beansOwn;

    public ScopedBeanOwner(
            ConfigurableBeanFactory beanFactory,
            String scopeName,
            String bean,
            ScopeManager scopes,
            RequestInference inference) {
        this.inference = inference;
        this.beanFactory = beanFactory;
        this.scopeName = scopeName;
        this.bean = bean;
        this.scopes = scopes;
    }

    @Override
    public void own(Disposal disposal) {
        made.add(disposal);
        OrderedSessionScope.installIfNeeded(beanFactory, scopeName, inference);
        if (complete) {
            register();
        }
    }

    /** Notes that Spring is done with the bean. Scopes run callbacks oldest first, so this one is registered only now. */
    public void complete() {
        complete = true;
        if (!made.isEmpty()) {
            register();
        }
    }

    private void register() {
        if (registered.compareAndSet(false, true)) {
            Objects.requireNonNull(beanFactory.getRegisteredScope(scopeName))
                    .registerDestructionCallback(bean + "#transients", this);
        }
    }

    /**
     * Returns what to register in place of a destruction callback. For the bean's own, that also disposes the
     * transients.
     */
    Runnable following(String name, Runnable callback) {
        if (!name.equals(bean) || !registered.compareAndSet(false, true)) {
            return callback;
        }
        beansOwn = callback;
        return this;
    }

    @Override
    public void run() {
        Runnable first = beansOwn;
        if (first != null) {
            first.run();
        }
        List<Throwable> failures = new ArrayList<>();
        DisposalOrder.run(made, failures);
        scopes.report(failures);
    }

    /** An instance that cannot be serialised has no copy to dispose. */
    private Object writeReplace() {
        List<Copy> copies = new ArrayList<>();
        for (Disposal disposal : made) {
            if (disposal instanceof DestroyCallbacks disposer && disposer.instance() instanceof Serializable instance) {
                copies.add(
                        0,
                        new Copy(
                                instance,
                                disposer.methods().stream().map(Method::getName).toList()));
            }
        }
        return new Restored(beansOwn, copies);
    }

    private record Copy(Serializable instance, List<String> methods) implements Serializable {}

    private record Restored(@Nullable Runnable beansOwn, List<Copy> newestFirst) implements Runnable, Serializable {
        @Override
        public void run() {
            if (beansOwn != null) {
                beansOwn.run();
            }
            List<Throwable> failures = new ArrayList<>();
            for (Copy copy : newestFirst) {
                DestroyCallbacks.call(
                        DisposalModel.methodsOf(
                                copy.instance().getClass(), copy.methods().toArray(String[]::new)),
                        copy.instance(),
                        failures::add);
            }
            if (!failures.isEmpty()) {
                logger.error("A service could not be disposed", DisposalOrder.combine(failures));
            }
        }
    }
}
