package dev.autoinject.guides;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

@Component
class NightlyJob {
    @Inject
    private Injector injector;

    @Inject
    private Tenants tenants;

    @Inject
    private Notes notes;

    @Scheduled(cron = "${nightly.cron}")
    void run() {
        for (Tenant tenant : tenants.all()) {
            try (ServiceScope scope = injector.openScope(tenant)) {
                notes.add("closed the day of " + tenant.id());
            }
        }
    }
}
