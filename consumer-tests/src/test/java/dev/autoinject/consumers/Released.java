package dev.autoinject.consumers;

import java.io.IOException;
import java.util.stream.Stream;

/** The versions that this one stays compatible with, oldest first. A new release needs only its line here. */
enum Released {
    V0_1_0("dab8fe4e09ed5041076655c6205c9a79aea6d4bc"),
    V0_2_0("76738ce63c289759b74edab63920d470130473d1"),
    ;

    private final String commit;

    Released(String commit) {
        this.commit = commit;
    }

    Release jars() throws IOException, InterruptedException {
        return Release.of(commit);
    }

    Stream<Released> andLater() {
        return Stream.of(values()).skip(ordinal());
    }
}
