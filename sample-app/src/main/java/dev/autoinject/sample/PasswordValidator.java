package dev.autoinject.sample;

interface PasswordValidator {
    /** Throws a problem response if the password is not good enough. */
    void validate(String password);
}
