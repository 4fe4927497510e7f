package dev.autoinject.benchmarks.scoped;

import org.springframework.stereotype.Component;
import org.springframework.web.context.annotation.RequestScope;

/** Ten scoped services, in Spring's request scope. */
final class SpringScoped {
    private SpringScoped() {}

    @Component
    @RequestScope
    static class S0 extends Counter {}

    @Component
    @RequestScope
    static class S1 extends Counter {}

    @Component
    @RequestScope
    static class S2 extends Counter {}

    @Component
    @RequestScope
    static class S3 extends Counter {}

    @Component
    @RequestScope
    static class S4 extends Counter {}

    @Component
    @RequestScope
    static class S5 extends Counter {}

    @Component
    @RequestScope
    static class S6 extends Counter {}

    @Component
    @RequestScope
    static class S7 extends Counter {}

    @Component
    @RequestScope
    static class S8 extends Counter {}

    @Component
    @RequestScope
    static class S9 extends Counter {}
}
