package dev.autoinject.sample;

import org.jspecify.annotations.Nullable;

interface PasswordHasher {
    String hash(String password);

    /** Without a hash the answer is no, and takes as long, so that timing does not tell which names exist. */
    boolean matches(String password, @Nullable String hash);
}
