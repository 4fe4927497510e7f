package dev.autoinject.sample;

import dev.autoinject.Service;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Who is making the current request. An async task reads it too, hence the volatile field. */
@Service
class Caller {
    private final UUID requestId = UUID.randomUUID();
    private volatile @Nullable String name;

    void identify(String account) {
        name = account;
    }

    String name() {
        return Objects.requireNonNull(name, "The caller has not been identified");
    }

    UUID requestId() {
        return requestId;
    }
}
