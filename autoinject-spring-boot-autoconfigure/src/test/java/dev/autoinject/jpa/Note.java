package dev.autoinject.jpa;

import dev.autoinject.Inject;
import dev.autoinject.Service;
import dev.autoinject.Services;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.PrePersist;

@Entity
@EntityListeners(Note.Stamper.class)
public class Note {
    @Id
    @GeneratedValue
    Long id;

    String author;

    String stamp;

    @Service
    public static class Author {
        private String name = "nobody";

        public String name() {
            return name;
        }

        public void signIn(String user) {
            name = user;
        }
    }

    public static class Stamper {
        @Inject
        private Author author;

        @PrePersist
        void stamp(Note note) {
            note.stamp = "by " + author.name();
        }
    }

    public static Note byCurrentAuthor() {
        Note note = new Note();
        note.author = Services.get(Author.class).name();
        return note;
    }
}
