package dev.autoinject.benchmarks.scoped;

import dev.autoinject.Service;

/** Ten scoped services, as AutoInject declares them. */
final class OurScoped {
    private OurScoped() {}

    @Service
    static class S0 extends Counter {}

    @Service
    static class S1 extends Counter {}

    @Service
    static class S2 extends Counter {}

    @Service
    static class S3 extends Counter {}

    @Service
    static class S4 extends Counter {}

    @Service
    static class S5 extends Counter {}

    @Service
    static class S6 extends Counter {}

    @Service
    static class S7 extends Counter {}

    @Service
    static class S8 extends Counter {}

    @Service
    static class S9 extends Counter {}
}
