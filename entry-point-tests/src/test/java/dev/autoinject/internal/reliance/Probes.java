package dev.autoinject.internal.reliance;

import java.util.List;
import java.util.stream.Stream;

/** Makes probes fail until it is closed, and shows which entries have been probed since it was made. */
public final class Probes implements AutoCloseable {
    private Probes() {
        close();
    }

    /** Has the probes of these entries look for a class that does not exist. */
    public static Probes failing(Reliance... entries) {
        Probes probes = new Probes();
        for (Reliance entry : entries) {
            entry.probeAgainWith(Assumption.type("renamed." + entry));
        }
        return probes;
    }

    public List<Reliance> probed() {
        return Stream.of(Reliance.values()).filter(Reliance::wasProbed).toList();
    }

    @Override
    public void close() {
        Stream.of(Reliance.values()).forEach(Reliance::probeAgainWith);
    }
}
