package dev.autoinject.sample;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Removes every tenant's expired sessions. A scheduled run has no tenant, so it opens a scope for each. */
@Component
class SessionPurge {
    private static final Logger LOG = LoggerFactory.getLogger(SessionPurge.class);

    @Inject
    private Injector injector;

    @Inject
    private Tenants tenants;

    @Scheduled(fixedDelayString = "${accounts.purge-interval}")
    void run() {
        for (Tenant tenant : tenants.all()) {
            try (ServiceScope scope = injector.openScope(tenant)) {
                scope.get(Sessions.class).purgeExpired();
            } catch (DataAccessException failure) {
                LOG.error("Could not purge the sessions of {}; going on with the other tenants", tenant.id(), failure);
            }
        }
    }
}
