package dev.autoinject.guides;

import dev.autoinject.InScope;
import dev.autoinject.Inject;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.messaging.handler.annotation.Header;
import org.springframework.stereotype.Component;

@Component
class NoteListener {
    @Inject
    private Notes notes;

    @InScope
    @JmsListener(destination = "notes")
    void receive(String text, @Header("tenant") Tenant tenant) {
        notes.add(text);
    }
}
