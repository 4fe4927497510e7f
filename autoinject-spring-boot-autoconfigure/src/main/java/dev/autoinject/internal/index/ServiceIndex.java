package dev.autoinject.internal.index;

import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads and writes the index: a header line with the format version, then one binary class name per line, in UTF-8. */
public final class ServiceIndex {
    /** Where a jar has its index. */
    public static final String PATH = "META-INF/autoinject/services.index";

    private static final String HEADER = "autoinject-index ";
    private static final String VERSION = "1";

    private ServiceIndex() {}

    /** Returns the index of some classes. They are sorted, so that builds are reproducible. */
    public static String format(Collection<String> classNames) {
        return Stream.concat(Stream.of(HEADER + VERSION), classNames.stream().sorted())
                .collect(Collectors.joining("\n", "", "\n"));
    }

    /**
     * Returns the classes that an index lists.
     *
     * @throws IllegalArgumentException if it is no index of a known version
     */
    public static List<String> parse(String text) {
        List<String> lines = text.replace("\uFEFF", "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        if (lines.isEmpty() || !lines.get(0).startsWith(HEADER)) {
            throw new IllegalArgumentException(
                    "This is no service index: it does not start with \"" + HEADER + VERSION + "\".");
        }
        // Tools that merge jars append one index to another, so a header can come again.
        for (String line : lines) {
            if (line.startsWith(HEADER) && !line.equals(HEADER + VERSION)) {
                throw new IllegalArgumentException(
                        "This service index has format version " + line.substring(HEADER.length())
                                + ", but this AutoInject reads only version " + VERSION + ".");
            }
        }
        return lines.stream()
                .filter(line -> !line.startsWith(HEADER))
                .distinct()
                .toList();
    }
}
