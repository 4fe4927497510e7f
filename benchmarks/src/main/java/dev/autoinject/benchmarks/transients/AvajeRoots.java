package dev.autoinject.benchmarks.transients;

import jakarta.inject.Provider;

/** How an avaje-inject application gets prototypes repeatedly. */
@jakarta.inject.Singleton
class AvajeRoots {
    final Provider<PeerRoot> roots;

    AvajeRoots(Provider<PeerRoot> roots) {
        this.roots = roots;
    }
}
