package dev.autoinject.guides;

import java.util.List;
import org.springframework.stereotype.Component;

/** The tenants of the guides' examples. */
@Component
class Tenants {
    static final Tenant NORTH = new Tenant("north");
    static final Tenant SOUTH = new Tenant("south");

    List<Tenant> all() {
        return List.of(NORTH, SOUTH);
    }
}
