package dev.autoinject.sample;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The caller's audit entries. All that one request writes have its id and one time. */
@Service
class AuditLog {
    private Instant requestedAt = Instant.EPOCH;

    @Inject
    private JdbcClient jdbc;

    @Inject
    private Caller caller;

    record Entry(String account, String action, UUID requestId, Instant requestedAt) {}

    /** Goes first, so that the time does not include creating the other dependencies. */
    @Inject(order = 1)
    void start(Clock clock) {
        requestedAt = clock.instant();
    }

    void record(String action) {
        jdbc.sql("insert into audit_entry (account, action, request_id, requested_at) values (?, ?, ?, ?)")
                .params(caller.name(), action, caller.requestId(), requestedAt)
                .update();
    }

    List<Entry> entries() {
        return jdbc.sql("select * from audit_entry where account = ? order by id")
                .param(caller.name())
                .query(Entry.class)
                .list();
    }
}
