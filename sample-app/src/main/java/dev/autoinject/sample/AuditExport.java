package dev.autoinject.sample;

import dev.autoinject.Assisted;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import java.time.Instant;
import java.util.stream.Collectors;

/** The caller's audit entries as CSV. Its start time comes from whoever asks for it, and the log from the request. */
@Service(lifetime = Lifetime.TRANSIENT, factory = AuditExport.Factory.class)
record AuditExport(@Assisted Instant since, AuditLog audit) {
    interface Factory {
        AuditExport since(Instant time);
    }

    /** No value needs quoting: names are validated, and the actions are ours. */
    String toCsv() {
        return audit.entries().stream()
                .filter(entry -> !entry.requestedAt().isBefore(since))
                .map(entry -> entry.account() + "," + entry.action() + "," + entry.requestId() + ","
                        + entry.requestedAt() + "\r\n")
                .collect(Collectors.joining("", "account,action,request_id,requested_at\r\n", ""));
    }
}
