package dev.autoinject.librarytwo;

import dev.autoinject.Inject;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import java.util.ArrayList;
import java.util.List;

/** A superclass in another package than its subclasses. */
public class OtherBase {
    public final List<String> calls = new ArrayList<>();

    @Inject
    void packagePrivate() {
        calls.add("base package-private");
    }

    @Service(lifetime = Lifetime.SINGLETON)
    public static class Second {}

    public static class WithProtected {
        private String state = "own";

        protected String state() {
            return state;
        }

        public static String read(WithProtected target) {
            return target.state();
        }
    }
}
