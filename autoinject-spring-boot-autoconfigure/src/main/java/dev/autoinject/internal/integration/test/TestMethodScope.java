package dev.autoinject.internal.integration.test;

import dev.autoinject.ServiceScope;
import dev.autoinject.internal.container.Container;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Runs each test method, with its set-up and tear-down, in a fresh scope. */
final class TestMethodScope extends AbstractTestExecutionListener {
    private static final String SCOPE = TestMethodScope.class.getName();

    /** Inside {@code @DirtiesContext} (3000) and outside the test's transaction (4000). */
    @Override
    public int getOrder() {
        return 3500;
    }

    @Override
    public void beforeTestMethod(TestContext test) {
        if (test.getApplicationContext().containsBean(Container.NAME)) {
            test.setAttribute(
                    SCOPE,
                    test.getApplicationContext()
                            .getBean(Container.NAME, Container.class)
                            .injector()
                            .openScope());
        }
    }

    @Override
    public void afterTestMethod(TestContext test) {
        if (test.removeAttribute(SCOPE) instanceof ServiceScope scope) {
            scope.close();
        }
    }
}
