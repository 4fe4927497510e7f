package dev.autoinject.internal.scope;

import dev.autoinject.internal.model.Hierarchy;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** What Spring's transaction support, if it is on the class path, has bound to this thread. */
final class Transactions {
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
        if (entityManager && !Bound.isInTransaction()) {
            throw new IllegalStateException(refusal
                    + "an EntityManager is bound to this thread outside any transaction, as open-in-view does, so the work would"
                    + " go on in the old database. Fix: give the value in a filter, which runs before that, or set"
                    + " spring.jpa.open-in-view=false.");
        }
        throw new IllegalStateException(refusal + (entityManager ? "an EntityManager" : "a JDBC connection")
                + " is bound to this thread, so the work would go on in the old database. Fix: give the value before the"
                + " transaction begins, or do the work on another thread, with @Async @InScope.");
    }

    /** Returns whether code that ran on this thread now would take part in a transaction, or use its resources. */
    static boolean isAnyOpen() {
        return PRESENT && Bound.isAnything();
    }

    /** Runs an action once this thread's transaction has completed, or now if there is none to wait for. */
    static void afterCompletion(Runnable action) {
        Bound.afterCompletion(action);
    }

    /** Apart, so that it is loaded only where Spring's transactions are. */
    private static final class Bound {
        static boolean has(String holder) {
            return TransactionSynchronizationManager.getResourceMap().values().stream()
                    .flatMap(resource -> Hierarchy.of(resource.getClass()).stream())
                    .anyMatch(type -> type.getName().equals(holder));
        }

        static boolean isInTransaction() {
            return TransactionSynchronizationManager.isSynchronizationActive();
        }

        static boolean isAnything() {
            return isInTransaction()
                    || !TransactionSynchronizationManager.getResourceMap().isEmpty();
        }

        static void afterCompletion(Runnable action) {
            if (!isInTransaction()) {
                action.run();
                return;
            }
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void afterCompletion(int status) {
                    action.run();
                }
            });
        }
    }
}
