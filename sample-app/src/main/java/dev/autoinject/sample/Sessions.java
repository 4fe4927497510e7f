package dev.autoinject.sample;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Issues and checks bearer tokens. Only their hashes are stored, in the tenant's database. */
@Service
class Sessions {
    private static final String SCHEME = "Bearer ";

    @Inject
    private JdbcClient jdbc;

    @Inject
    private Clock clock;

    @Inject
    private SecureRandom random;

    @Inject
    private Caller caller;

    private final Duration lifetime;

    Sessions(@Value("${accounts.session-lifetime}") Duration lifetime) {
        this.lifetime = lifetime;
    }

    String open() {
        byte[] secret = new byte[32];
        random.nextBytes(secret);
        String token = HexFormat.of().formatHex(secret);
        jdbc.sql("insert into login_session values (?, ?, ?)")
                .params(hashOf(token), caller.name(), clock.instant().plus(lifetime))
                .update();
        return token;
    }

    void resume(String authorization) {
        String token = authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                ? authorization.substring(SCHEME.length())
                : "";
        caller.identify(jdbc.sql("select account from login_session where token_hash = ? and expires_at > ?")
                .params(hashOf(token), clock.instant())
                .query(String.class)
                .optional()
                .orElseThrow(() ->
                        Problems.unauthorized("Log in, and send the token as \"Authorization: Bearer <token>\".")));
    }

    void purgeExpired() {
        jdbc.sql("delete from login_session where expires_at <= ?")
                .param(clock.instant())
                .update();
    }

    private static String hashOf(String token) {
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(token.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("Every JDK has SHA-256", impossible);
        }
    }
}
