package dev.autoinject.sample;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.transaction.annotation.Transactional;

/** Signs people up and checks their passwords. */
@Service
class Accounts {
    @Inject
    private AccountStore store;

    @Inject
    private PasswordHasher hasher;

    @Inject
    private PasswordValidator validator;

    @Inject
    private Caller caller;

    @Inject
    private AuditLog audit;

    @Transactional
    void signUp(String name, String password) {
        validator.validate(password);
        try {
            store.add(name, hasher.hash(password));
        } catch (DuplicateKeyException taken) {
            throw Problems.conflict("That name is taken.", taken);
        }
        caller.identify(name);
        audit.record("signed up");
    }

    void logIn(String name, String password) {
        if (!hasher.matches(password, store.passwordHashOf(name).orElse(null))) {
            throw Problems.unauthorized("The name or the password is wrong.");
        }
        caller.identify(name);
        audit.record("logged in");
    }
}
