package dev.autoinject.registration.conventions;

import java.io.Serializable;

public interface Conventions {
    interface Rule {}

    interface Mailer {}

    interface Archive {}

    class MailerImpl implements Mailer, Rule, Serializable {}

    class DefaultArchive implements Archive {}

    class OtherRule implements Rule {}

    abstract class AbstractRule implements Rule {}
}
