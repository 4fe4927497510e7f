package dev.autoinject.sample;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Value;

/** The tenants that exist, and where their databases are. */
@Service(lifetime = Lifetime.SINGLETON)
class Tenants {
    private final List<Tenant> all;
    private final String urlTemplate;

    Tenants(@Value("${accounts.tenants}") List<String> ids, @Value("${accounts.database-url}") String urlTemplate) {
        this.all = Stream.concat(Stream.of(Tenant.DEFAULT), ids.stream().map(Tenant::new))
                .distinct()
                .toList();
        this.urlTemplate = urlTemplate;
    }

    List<Tenant> all() {
        return all;
    }

    boolean exists(Tenant tenant) {
        return all.contains(tenant);
    }

    /** Only a configured id gets into a URL, wherever the tenant came from. */
    String databaseUrlOf(Tenant tenant) {
        if (!exists(tenant)) {
            throw new IllegalArgumentException("The tenant is not listed in accounts.tenants.");
        }
        return urlTemplate.replace("<tenant>", tenant.id());
    }
}
