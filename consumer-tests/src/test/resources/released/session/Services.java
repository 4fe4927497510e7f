package session;

import dev.autoinject.ImplementedBy;
import dev.autoinject.Lifetime;
import dev.autoinject.MapKey;
import dev.autoinject.Service;
import jakarta.annotation.PreDestroy;
import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** What the pages inject. No scoped service is serialisable, so a stream can only name it. */
final class Services {
    private Services() {}

    interface Counter {
        String next();
    }

    abstract static class Counting implements Counter {
        private int calls;

        @Override
        public String next() {
            return getClass().getSimpleName() + " " + ++calls;
        }
    }

    enum Kind {
        CLICKS,
        VIEWS
    }

    @MapKey
    @Retention(RetentionPolicy.RUNTIME)
    @interface Counts {
        Kind value();
    }

    @Service
    static class Basket {
        private int items;

        public String add() {
            return "Basket " + ++items;
        }
    }

    /** It is final, so its proxy has only its interfaces. */
    @Counts(Kind.CLICKS)
    @Service(types = Counter.class, name = "clicks")
    static final class Clicks extends Counting {}

    @Counts(Kind.VIEWS)
    @Service(types = Counter.class, name = "views")
    static class Views extends Counting {}

    @ImplementedBy(value = PlainTheme.class, lifetime = Lifetime.SCOPED)
    interface Theme {
        String apply();
    }

    static class PlainTheme implements Theme {
        private int uses;

        @Override
        public String apply() {
            return "PlainTheme " + ++uses;
        }
    }

    interface Text {
        String type();
    }

    @Service(types = Text.class, lifetime = Lifetime.TRANSIENT)
    static class Note implements Text, Serializable {
        private String text = "";

        @Override
        public String type() {
            text += "x";
            return text;
        }
    }

    interface Shouter {
        String shout();
    }

    @Service(types = Shouter.class, lifetime = Lifetime.TRANSIENT)
    static class Slogan implements Shouter, Serializable {
        private int shouts;

        @Override
        public String shout() {
            return "slogan " + ++shouts;
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Draft implements AutoCloseable, Serializable {
        private int edits;

        String edit() {
            return "Draft " + ++edits;
        }

        @Override
        public void close() {
            App.report("closed Draft " + edits);
        }
    }

    @Service(lifetime = Lifetime.TRANSIENT)
    static class Upload implements Serializable {
        @PreDestroy
        void discard() {
            App.report("discarded Upload");
        }
    }
}
