package dev.autoinject.benchmarks.transients;

import io.avaje.inject.Prototype;
import jakarta.inject.Inject;

@Prototype
@SuppressWarnings("NullAway.Init")
class PeerC {
    final PeerH h;

    @Inject
    PeerI i;

    @Inject
    PeerC(PeerH h) {
        this.h = h;
    }
}
