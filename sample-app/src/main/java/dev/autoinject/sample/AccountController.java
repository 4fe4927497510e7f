package dev.autoinject.sample;

import dev.autoinject.Inject;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.time.Instant;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class AccountController {
    @Inject
    private Accounts accounts;

    @Inject
    private Welcome welcome;

    @Inject
    private Sessions sessions;

    @Inject
    private Caller caller;

    @Inject
    private AuditExport.Factory exports;

    record Credentials(
            @NotBlank @jakarta.validation.constraints.Pattern(regexp = "[a-z0-9_]{3,32}")
            String name,

            @NotBlank String password) {
        @Override
        public String toString() {
            return name;
        }
    }

    record Account(String name) {}

    record Token(String token) {}

    @PostMapping("/accounts")
    @ResponseStatus(HttpStatus.CREATED)
    Account signUp(@Valid @RequestBody Credentials credentials) {
        accounts.signUp(credentials.name(), credentials.password());
        // Only now, after the commit, can another thread see the account.
        welcome.send();
        return new Account(caller.name());
    }

    @PostMapping("/sessions")
    @ResponseStatus(HttpStatus.CREATED)
    Token logIn(@Valid @RequestBody Credentials credentials) {
        accounts.logIn(credentials.name(), credentials.password());
        return new Token(sessions.open());
    }

    @GetMapping("/audit")
    List<AuditLog.Entry> audit(
            @RequestHeader(name = "Authorization", defaultValue = "") String authorization, @Inject AuditLog audit) {
        sessions.resume(authorization);
        return audit.entries();
    }

    @GetMapping(path = "/audit.csv", produces = "text/csv")
    String export(
            @RequestHeader(name = "Authorization", defaultValue = "") String authorization,
            @RequestParam(defaultValue = "1970-01-01T00:00:00Z") Instant since) {
        sessions.resume(authorization);
        return exports.since(since).toCsv();
    }
}
