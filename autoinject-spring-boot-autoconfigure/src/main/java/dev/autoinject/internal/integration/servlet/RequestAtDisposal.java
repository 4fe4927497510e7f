package dev.autoinject.internal.integration.servlet;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Binds a scope's own request to the thread that disposes it. The container reuses request objects, so a scope that
 * outlives its request gets a copy, and the request itself is only lent to the thread that is ending it.
 */
final class RequestAtDisposal implements Consumer<Runnable> {
    // Not volatile: a loan matters only to the thread that made it.
    private @Nullable Loan loan;
    private volatile @Nullable HttpServletRequest copy;

    private record Loan(Thread borrower, HttpServletRequest request) {}

    /** Prepares for a disposal that comes after the request has ended. */
    void keepCopyOf(ServletRequest request) {
        if (request instanceof HttpServletRequest http) {
            copy = RequestCopy.of(http);
        }
    }

    /** Runs something that may end the scope, while the request is still valid. */
    void lend(ServletRequest request, Runnable release) {
        loan = request instanceof HttpServletRequest http ? new Loan(Thread.currentThread(), http) : null;
        try {
            release.run();
        } finally {
            loan = null;
        }
    }

    @Override
    public void accept(Runnable disposal) {
        Loan lent = loan;
        HttpServletRequest request =
                lent != null && lent.borrower().equals(Thread.currentThread()) ? lent.request() : copy;
        // Even with none to bind, the thread's own request must be hidden: it may be another user's.
        ServletRequestAttributes bound = request == null ? null : new ServletRequestAttributes(request);
        RequestAttributes before = RequestContextHolder.getRequestAttributes();
        RequestContextHolder.setRequestAttributes(bound);
        try {
            disposal.run();
        } finally {
            RequestContextHolder.setRequestAttributes(before);
            if (bound != null) {
                bound.requestCompleted();
            }
        }
    }
}
