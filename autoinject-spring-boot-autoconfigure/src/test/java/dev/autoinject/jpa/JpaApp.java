package dev.autoinject.jpa;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import jakarta.persistence.EntityManager;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.transaction.annotation.Transactional;

@SpringBootApplication
public class JpaApp {
    @Service
    public static class Notebook {
        @Inject
        private Notes notes;

        @Inject
        private EntityManager entities;

        @Transactional
        public String write() {
            Long id = notes.saveAndFlush(Note.byCurrentAuthor()).id;
            entities.clear();
            Note stored = notes.findById(id).orElseThrow();
            return stored.author + " " + stored.stamp;
        }
    }
}
