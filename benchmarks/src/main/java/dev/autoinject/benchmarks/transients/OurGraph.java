package dev.autoinject.benchmarks.transients;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;

/** Ten transient services, with constructors and private fields mixed. */
@SuppressWarnings("UnusedVariable")
final class OurGraph {
    private OurGraph() {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Root {
        final A a;
        final B b;

        @Inject
        private C c;

        Root(A a, B b) {
            this.a = a;
            this.b = b;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class A {
        final D d;

        @Inject
        private E e;

        A(D d) {
            this.d = d;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class B {
        @Inject
        private F f;

        @Inject
        private G g;
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class C {
        final H h;

        @Inject
        private I i;

        C(H h) {
            this.h = h;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class D {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class E {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class F {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class G {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class H {}

    @Service(lifetime = Lifetime.TRANSIENT)
    static class I {}
}
