package dev.autoinject.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What happened in one context, in order. */
public class Journal {
    private final List<String> entries = Collections.synchronizedList(new ArrayList<>());

    public void add(String entry) {
        entries.add(entry);
    }

    public List<String> entries() {
        return List.copyOf(entries);
    }

    public void clear() {
        entries.clear();
    }
}
