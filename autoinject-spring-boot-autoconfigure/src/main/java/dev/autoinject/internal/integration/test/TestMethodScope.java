package dev.autoinject.internal.integration.test;

import dev.autoinject.ServiceScope;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.scope.Scope;
import dev.autoinject.internal.scope.ScopeEntry;
import dev.autoinject.internal.scope.ScopeManager;
import dev.autoinject.internal.scope.ScopeValues;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Runs each test method, with its set-up and tear-down, in a fresh scope. */
final class TestMethodScope extends AbstractTestExecutionListener {
    private static final String SCOPE = TestMethodScope.class.getName();

    /**
     * A test's scope. It is opened as the application would, so that the test may close it and fails if disposal does.
     * The entry inside it closes what the test leaves open.
     */
    private record Opened(ServiceScope scope, ScopeEntry unitOfWork) {}

    /** Inside {@code @DirtiesContext} (3000) and outside the test's transaction (4000). */
    @Override
    public int getOrder() {
        return 3500;
    }

    @Override
    public void beforeTestMethod(TestContext test) {
        if (test.getApplicationContext().containsBean(Container.NAME)) {
            ScopeManager scopes = test.getApplicationContext()
                    .getBean(Container.NAME, Container.class)
                    .scopes();
            ServiceScope scope = scopes.openForApplication(ScopeValues.NONE, ScopeValues.NONE);
            test.setAttribute(SCOPE, new Opened(scope, ((Scope) scope).enterForWork()));
        }
    }

    @Override
    public void afterTestMethod(TestContext test) {
        if (test.removeAttribute(SCOPE) instanceof Opened opened) {
            opened.unitOfWork().close();
            opened.scope().close();
        }
    }
}
