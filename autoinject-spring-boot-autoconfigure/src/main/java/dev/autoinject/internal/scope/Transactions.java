package dev.autoinject.internal.scope;

import dev.autoinject.internal.model.Hierarchy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;
import org.springframework.util.ClassUtils;

/** Keeps what Spring's transaction support has bound to this thread apart from the work of another value. */
public final class Transactions {
    private static final boolean PRESENT = ClassUtils.isPresent(
            "org.springframework.transaction.support.TransactionSynchronizationManager",
            Transactions.class.getClassLoader());
    private static final String CONNECTION = "org.springframework.jdbc.datasource.ConnectionHolder";
    private static final String ENTITY_MANAGER = "org.springframework.orm.jpa.EntityManagerHolder";

    private Transactions() {}

    /** Refuses a change of the value that selects the database, if any changes, while the old database is in use. */
    static void requireNoConnection(@Nullable Class<?> changed) {
        if (changed == null || !PRESENT) {
            return;
        }
        boolean entityManager = Bound.has(ENTITY_MANAGER);
        if (!entityManager && !Bound.has(CONNECTION)) {
            return;
        }
        String refusal =
                "Cannot give or replace the scope value " + changed.getName() + ", which selects the database: ";
        if (entityManager && !Bound.isSynchronizing()) {
            throw new IllegalStateException(refusal
                    + "an EntityManager is bound to this thread outside any transaction, as open-in-view does, so the work would"
                    + " go on in the old database. Fix: give the value in a filter, which runs before that, or set"
                    + " spring.jpa.open-in-view=false.");
        }
        throw new IllegalStateException(refusal + (entityManager ? "an EntityManager" : "a JDBC connection")
                + " is bound to this thread, so the work would go on in the old database. Fix: give the value before the"
                + " transaction begins, or do the work on another thread, with @Async @InScope.");
    }

    /**
     * Checks the start of a nested scope's work, and returns what to run at its end. In a method that only supports a
     * transaction, or suspends one, Spring binds the first connection that is taken and keeps it until the method returns. One
     * that the nested scope takes must be released with that scope, or the outer one would go on in the wrong database.
     */
    static Runnable switchDatabase(@Nullable Class<?> changed) {
        requireNoConnection(changed);
        return changed != null && PRESENT ? Bound.synchronizeApart() : () -> {};
    }

    /** Runs work with this thread's transaction and resources put aside, as {@code REQUIRES_NEW} does. */
    public static <T, X extends Throwable> @Nullable T outside(Work<T, X> work) throws X {
        Runnable resume = PRESENT ? Bound.suspend() : () -> {};
        try {
            return work.run();
        } finally {
            resume.run();
        }
    }

    /** Runs an action once this thread's transaction has completed, or now if there is none. */
    static void afterCompletion(Runnable action) {
        if (PRESENT && Bound.isSynchronizing()) {
            Bound.afterCompletion(action);
        } else {
            action.run();
        }
    }

    /** Apart, so that it is loaded only where Spring's transactions are. */
    private static final class Bound {
        static boolean has(String holder) {
            return TransactionSynchronizationManager.getResourceMap().values().stream()
                    .flatMap(resource -> Hierarchy.of(resource.getClass()).stream())
                    .anyMatch(type -> type.getName().equals(holder));
        }

        static boolean isSynchronizing() {
            return TransactionSynchronizationManager.isSynchronizationActive();
        }

        static void afterCompletion(Runnable action) {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCompletion(int status) {
                    action.run();
                }
            });
        }

        static Runnable suspend() {
            if (!isSynchronizing()
                    && TransactionSynchronizationManager.getResourceMap().isEmpty()) {
                return () -> {};
            }
            List<TransactionSynchronization> callbacks =
                    isSynchronizing() ? TransactionSynchronizationManager.getSynchronizations() : null;
            String name = TransactionSynchronizationManager.getCurrentTransactionName();
            boolean readOnly = TransactionSynchronizationManager.isCurrentTransactionReadOnly();
            Integer isolation = TransactionSynchronizationManager.getCurrentTransactionIsolationLevel();
            boolean active = TransactionSynchronizationManager.isActualTransactionActive();
            if (callbacks != null) {
                // Each unbinds its own resource. What remains is the transaction manager's, or open-in-view's.
                callbacks.forEach(TransactionSynchronization::suspend);
            }
            Map<Object, Object> resources = new HashMap<>(TransactionSynchronizationManager.getResourceMap());
            resources.keySet().forEach(TransactionSynchronizationManager::unbindResourceIfPossible);
            TransactionSynchronizationManager.clear();
            return () -> {
                resources.forEach(TransactionSynchronizationManager::bindResource);
                TransactionSynchronizationManager.setCurrentTransactionName(name);
                TransactionSynchronizationManager.setCurrentTransactionReadOnly(readOnly);
                TransactionSynchronizationManager.setCurrentTransactionIsolationLevel(isolation);
                TransactionSynchronizationManager.setActualTransactionActive(active);
                if (callbacks != null) {
                    callbacks.forEach(TransactionSynchronization::resume);
                    synchronizeWith(callbacks);
                }
            };
        }

        static Runnable synchronizeApart() {
            if (!isSynchronizing() || TransactionSynchronizationManager.isActualTransactionActive()) {
                return () -> {};
            }
            Thread thread = Thread.currentThread();
            List<TransactionSynchronization> outer = TransactionSynchronizationManager.getSynchronizations();
            return () -> {
                if (thread.equals(Thread.currentThread())
                        && isSynchronizing()
                        && !TransactionSynchronizationManager.isActualTransactionActive()) {
                    completeAllBut(outer);
                }
            };
        }

        /** Does for the nested scope's callbacks what Spring does at the end of a method without a transaction. */
        private static void completeAllBut(List<TransactionSynchronization> outer) {
            Map<Boolean, List<TransactionSynchronization>> byOuter =
                    TransactionSynchronizationManager.getSynchronizations().stream()
                            .collect(Collectors.partitioningBy(outer::contains));
            TransactionSynchronizationManager.clearSynchronization();
            synchronizeWith(Objects.requireNonNull(byOuter.get(false)));
            int status = TransactionSynchronization.STATUS_ROLLED_BACK;
            try {
                try {
                    TransactionSynchronizationUtils.triggerBeforeCommit(
                            TransactionSynchronizationManager.isCurrentTransactionReadOnly());
                } finally {
                    TransactionSynchronizationUtils.triggerBeforeCompletion();
                }
                status = TransactionSynchronization.STATUS_COMMITTED;
                TransactionSynchronizationUtils.triggerAfterCommit();
            } finally {
                List<TransactionSynchronization> own = TransactionSynchronizationManager.getSynchronizations();
                TransactionSynchronizationManager.clearSynchronization();
                TransactionSynchronizationUtils.invokeAfterCompletion(own, status);
                synchronizeWith(Objects.requireNonNull(byOuter.get(true)));
            }
        }

        private static void synchronizeWith(List<TransactionSynchronization> callbacks) {
            TransactionSynchronizationManager.initSynchronization();
            callbacks.forEach(TransactionSynchronizationManager::registerSynchronization);
        }
    }
}
