package dev.autoinject.internal.reliance

/** Runs a test while an entry's probe looks for a class that does not exist. */
fun without(entry: Reliance, test: () -> Unit) {
    entry.probeAgainWith(Assumption.type("renamed.$entry"))
    try {
        test()
    } finally {
        entry.probeAgainWith()
    }
}
