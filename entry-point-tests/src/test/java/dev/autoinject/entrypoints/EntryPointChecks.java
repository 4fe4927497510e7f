package dev.autoinject.entrypoints;

import dev.autoinject.entrypoints.support.App;
import dev.autoinject.entrypoints.support.Receipt;
import dev.autoinject.entrypoints.support.Visits;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** One application for a class of tests. After each, no scope is open, and disposed equals created. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class EntryPointChecks {
    App app;
    Visits visits;

    abstract App start() throws Exception;

    /** Stops what the application was connected to. */
    void stopBroker() {}

    @BeforeAll
    void startApplication() throws Exception {
        app = start();
        visits = app.visits();
    }

    @AfterEach
    void everythingIsDisposed() {
        app.assertAllDisposed();
    }

    @AfterAll
    void stopApplication() {
        try {
            if (app != null) {
                app.close();
            }
        } finally {
            stopBroker();
        }
    }

    /** Returns whether a receipt is closed once all scopes have ended. */
    boolean endsWithItsScope(Object receipt) {
        app.assertAllDisposed();
        return ((Receipt) receipt).isClosed();
    }
}
