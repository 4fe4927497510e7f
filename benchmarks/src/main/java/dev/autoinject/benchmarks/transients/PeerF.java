package dev.autoinject.benchmarks.transients;

import io.avaje.inject.Prototype;
import jakarta.inject.Inject;

@Prototype
class PeerF {
    @Inject
    PeerF() {}
}
