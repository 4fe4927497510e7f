package dev.autoinject.benchmarks.transients;

import io.avaje.inject.Prototype;
import jakarta.inject.Inject;

@Prototype
@SuppressWarnings("NullAway.Init")
class PeerB {
    @Inject
    PeerF f;

    @Inject
    PeerG g;

    @Inject
    PeerB() {}
}
