package dev.autoinject.sample;

import dev.autoinject.Decorates;
import java.util.Locale;
import java.util.Set;

/** Adds a rule to whichever validator there is. */
@Decorates(PasswordValidator.class)
record CommonPasswordCheck(PasswordValidator inner) implements PasswordValidator {
    private static final Set<String> COMMON = Set.of("1234567890", "password123", "qwertyuiop");

    @Override
    public void validate(String password) {
        inner.validate(password);
        if (COMMON.contains(password.toLowerCase(Locale.ROOT))) {
            throw Problems.badRequest("password", "is too common");
        }
    }
}
