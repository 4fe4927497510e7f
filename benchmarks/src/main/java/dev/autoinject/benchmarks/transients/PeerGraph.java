package dev.autoinject.benchmarks.transients;

import java.util.List;

/** The same graph for all the peers. Generated code needs its classes top-level, and their fields not private. */
final class PeerGraph {
    static final List<Class<?>> CLASSES = List.of(
            PeerRoot.class,
            PeerA.class,
            PeerB.class,
            PeerC.class,
            PeerD.class,
            PeerE.class,
            PeerF.class,
            PeerG.class,
            PeerH.class,
            PeerI.class);

    private PeerGraph() {}

    @SuppressWarnings("UnnecessaryAssignment") // Doing by hand what the containers do is the point.
    static PeerRoot byHand() {
        PeerA a = new PeerA(new PeerD());
        a.e = new PeerE();
        PeerB b = new PeerB();
        b.f = new PeerF();
        b.g = new PeerG();
        PeerRoot root = new PeerRoot(a, b);
        root.c = new PeerC(new PeerH());
        root.c.i = new PeerI();
        return root;
    }
}
