package dev.autoinject.isolation;

import dev.autoinject.support.Wiring;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.util.function.ThrowingSupplier;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/** Who is using the application just now. A service notes that when it is made, and so shows whose it is. */
public class Login {
    volatile String user = "nobody";

    /** Runs one user's request, in a scope of ours and in one of Spring's. */
    static <T> T as(String user, Wiring.App app, ThrowingSupplier<T> request) {
        app.bean(Login.class).user = user;
        ServletRequestAttributes attributes = new ServletRequestAttributes(new MockHttpServletRequest());
        RequestContextHolder.setRequestAttributes(attributes);
        try {
            return app.inScope(request);
        } finally {
            attributes.requestCompleted();
            RequestContextHolder.resetRequestAttributes();
        }
    }

    /** Returns a context with a login and Spring's request scope. */
    static Wiring wiring(Class<?>... classes) {
        return Wiring.of(classes)
                .with(runner -> runner.withBean(Login.class)
                        .withInitializer(context -> context.getBeanFactory()
                                .registerScope("request", new org.springframework.web.context.request.RequestScope())));
    }
}
