package dev.autoinject.internal.request;

import dev.autoinject.WiringException;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Diagnoses;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * What is being created, and for what: {@code OrderController -> Orders -> Prices}. It is an immutable list that grows at
 * its inner end. Error messages print it, and it shows a cycle or endless nesting before the call stack overflows.
 */
public final class CreationChain {
    public static final CreationChain EMPTY = new CreationChain(null, null, 0);

    private final @Nullable CreationChain outer;
    private final @Nullable Subject innermost;
    private final int depth;

    private CreationChain(@Nullable CreationChain outer, @Nullable Subject innermost, int depth) {
        this.outer = outer;
        this.innermost = innermost;
        this.depth = depth;
    }

    CreationChain then(Subject subject) {
        return new CreationChain(this, subject, depth + 1);
    }

    /**
     * Returns the chain for work that the application started by a choice of its own, in a new scope or through a lazy
     * point. A service that comes again after such a break is no cycle, since that recursion may well end.
     */
    public CreationChain afterBreak() {
        return innermost == null ? this : new CreationChain(this, null, depth);
    }

    /** Returns whether the named subject is the one that is being worked on right now. */
    public boolean endsWith(String name) {
        return innermost != null && innermost.name().equals(name);
    }

    public boolean containsSinceLastBreak(String name) {
        for (CreationChain link = this; link != null && link.innermost != null; link = link.outer) {
            if (link.endsWith(name)) {
                return true;
            }
        }
        return false;
    }

    public boolean contains(String name) {
        return subjects().stream().anyMatch(subject -> subject.name().equals(name));
    }

    /** Returns the subjects, outermost first. */
    public List<Subject> subjects() {
        List<Subject> subjects = new ArrayList<>(depth);
        for (CreationChain link = this; link != null; link = link.outer) {
            if (link.innermost != null) {
                subjects.add(link.innermost);
            }
        }
        Collections.reverse(subjects);
        return subjects;
    }

    /** Returns the exception for a wiring mistake that shows at this point, in the start-up report's wording. */
    public WiringException failure(Finding finding) {
        return finding.toException(labels(subjects().stream()));
    }

    public void requireNoError(List<Finding> findings) {
        for (Finding finding : findings) {
            if (finding.isError()) {
                throw failure(finding);
            }
        }
    }

    /** Refuses to nest deeper than validation allows, counting {@code more} links that are about to be added. */
    public void requireDepth(int more, Class<?> type) {
        if (depth + more > Diagnoses.MAX_DEPTH) {
            throw failure(Diagnoses.tooDeep(ClassUtils.getUserClass(type).getName()));
        }
    }

    /** Returns the exception for a subject that is needed in order to create itself. */
    public WiringException cycle(String name, Class<?> type) {
        List<String> steps = new ArrayList<>(
                labels(subjects().stream().dropWhile(subject -> !subject.name().equals(name))));
        if (steps.isEmpty()) {
            steps.addAll(List.of(Names.simple(type), "(another thread)"));
        }
        steps.add(Names.simple(type));
        return Wording.cycle(ClassUtils.getUserClass(type).getName(), steps).toException(List.of());
    }

    private static List<String> labels(Stream<Subject> subjects) {
        return subjects.map(subject -> subject.label().get()).toList();
    }
}
