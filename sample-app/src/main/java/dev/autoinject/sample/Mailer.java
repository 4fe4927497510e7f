package dev.autoinject.sample;

/** Sends mail. This application has none; a deployment may add a service of this type. */
interface Mailer {
    void send(String account, String text);
}
