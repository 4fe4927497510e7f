package dev.autoinject.sample;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;

/** One class behind two narrow types: whoever validates passwords cannot hash them. */
@Service(
        lifetime = Lifetime.TRANSIENT,
        types = {PasswordHasher.class, PasswordValidator.class})
class PasswordManager implements PasswordHasher, PasswordValidator {
    private static final int MIN_LENGTH = 10;
    private static final int BCRYPT_MAX_BYTES = 72;

    private final BCryptPasswordEncoder bcrypt = new BCryptPasswordEncoder();

    @Override
    public String hash(String password) {
        return Objects.requireNonNull(bcrypt.encode(password));
    }

    @Override
    public boolean matches(String password, @Nullable String hash) {
        if (hash == null || isTooLong(password)) {
            hash("no such account");
            return false;
        }
        return bcrypt.matches(password, hash);
    }

    @Override
    public void validate(String password) {
        if (password.length() < MIN_LENGTH || isTooLong(password)) {
            throw Problems.badRequest(
                    "password",
                    "needs at least " + MIN_LENGTH + " characters, and at most " + BCRYPT_MAX_BYTES + " bytes");
        }
    }

    private static boolean isTooLong(String password) {
        return password.getBytes(StandardCharsets.UTF_8).length > BCRYPT_MAX_BYTES;
    }
}
