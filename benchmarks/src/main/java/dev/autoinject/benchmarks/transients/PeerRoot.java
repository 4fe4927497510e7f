package dev.autoinject.benchmarks.transients;

import io.avaje.inject.Prototype;
import jakarta.inject.Inject;

@Prototype
@SuppressWarnings("NullAway.Init")
class PeerRoot {
    final PeerA a;
    final PeerB b;

    @Inject
    PeerC c;

    @Inject
    PeerRoot(PeerA a, PeerB b) {
        this.a = a;
        this.b = b;
    }
}
