package dev.autoinject.sample;

import dev.autoinject.AutoConstruct;
import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Async;

/** Welcomes a new account after the response has gone, still in the request's scope and so for its tenant. */
@Service(lifetime = Lifetime.SINGLETON)
@AutoConstruct
class Welcome {
    @Inject
    private Caller caller;

    @Inject
    private AuditLog audit;

    @Inject(required = false)
    private @Nullable Mailer mailer;

    @Async
    void send() {
        if (mailer != null) {
            mailer.send(caller.name(), "Welcome, " + caller.name() + "!");
        }
        audit.record(mailer != null ? "welcomed by mail" : "welcomed");
    }
}
