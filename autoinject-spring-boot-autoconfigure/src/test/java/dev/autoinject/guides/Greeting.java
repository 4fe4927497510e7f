package dev.autoinject.guides;

import dev.autoinject.Service;
import java.util.Optional;

@Service
record Greeting(Tenant tenant, Optional<CurrentUser> user) {
    String text() {
        return "Hello, " + user.map(CurrentUser::name).orElse("guest") + " of " + tenant.id();
    }
}
