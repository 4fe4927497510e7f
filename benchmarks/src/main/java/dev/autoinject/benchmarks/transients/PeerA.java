package dev.autoinject.benchmarks.transients;

import io.avaje.inject.Prototype;
import jakarta.inject.Inject;

@Prototype
@SuppressWarnings("NullAway.Init")
class PeerA {
    final PeerD d;

    @Inject
    PeerE e;

    @Inject
    PeerA(PeerD d) {
        this.d = d;
    }
}
