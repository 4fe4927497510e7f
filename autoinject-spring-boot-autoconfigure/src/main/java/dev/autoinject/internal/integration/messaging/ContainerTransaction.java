package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Keeps a delivery's scope until the transaction that its container began has completed, since the flush and the
 * callbacks of a commit use the same services as the listener did.
 */
final class ContainerTransaction {
    private ContainerTransaction() {}

    static void keep(Scope scope) {
        if (!TransactionSynchronizationManager.isSynchronizationActive() || !scope.tryHold()) {
            return;
        }
        Enter enter = new Enter(scope);
        for (TransactionSynchronization other : TransactionSynchronizationManager.getSynchronizations()) {
            // One message's callbacks must not see another's services, so a shared transaction completes in no scope.
            if (other instanceof Enter earlier) {
                earlier.shared = true;
                enter.shared = true;
            }
        }
        TransactionSynchronizationManager.registerSynchronization(enter);
        enter.leaveLast();
    }

    /** Comes after the application's callbacks, and steps back behind those that the commit itself registers. */
    private static final class Leave implements TransactionSynchronization {
        private final Enter enter;

        Leave(Enter enter) {
            this.enter = enter;
        }

        @Override
        public void beforeCompletion() {
            enter.leaveLast();
        }

        @Override
        public void afterCommit() {
            enter.leaveLast();
        }

        @Override
        public void afterCompletion(int status) {
            enter.leave();
        }
    }

    /** Comes before the application's callbacks. */
    private static final class Enter implements TransactionSynchronization {
        private final Scope scope;
        private boolean shared;
        private int leavesToCome;
        private @Nullable ScopeEntry entry;

        Enter(Scope scope) {
            this.scope = scope;
        }

        @Override
        public int getOrder() {
            return Ordered.HIGHEST_PRECEDENCE;
        }

        @Override
        public void beforeCommit(boolean readOnly) {
            beforeCompletion();
        }

        @Override
        public void beforeCompletion() {
            if (!shared && entry == null) {
                entry = scope.enterForDelivery();
            }
        }

        void leaveLast() {
            if (TransactionSynchronizationManager.isSynchronizationActive()) {
                TransactionSynchronizationManager.registerSynchronization(new Leave(this));
                leavesToCome++;
            }
        }

        void leave() {
            if (--leavesToCome > 0) {
                return;
            }
            if (entry != null) {
                entry.close();
            }
            scope.release();
        }
    }
}
