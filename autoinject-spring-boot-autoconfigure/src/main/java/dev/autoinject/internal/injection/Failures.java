package dev.autoinject.internal.injection;

import dev.autoinject.WiringException;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.resolution.Diagnoses;
import dev.autoinject.internal.scope.Frame;
import dev.autoinject.internal.scope.ScopeUnavailableException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.util.ClassUtils;

/** Turns what goes wrong at run time into the start-up report's wording. */
public final class Failures {
    private Failures() {}

    /** Returns the exception for a finding, with the chain of what this thread is creating. */
    public static WiringException of(Finding finding) {
        return finding.toException(
                Frame.subjects().stream().map(Frame.Subject::label).toList());
    }

    /** Throws the first error among some findings. */
    public static void requireNoError(List<Finding> findings) {
        for (Finding finding : findings) {
            if (finding.isError()) {
                throw of(finding);
            }
        }
    }

    /** Refuses to nest deeper than validation allows; {@code more} frames are about to go on top of this one. */
    public static void requireDepth(@Nullable Frame frame, int more, Class<?> type) {
        if (frame != null && frame.depth() + more > Diagnoses.MAX_DEPTH) {
            throw of(Diagnoses.tooDeep(ClassUtils.getUserClass(type).getName()));
        }
    }

    /** Returns the error for a service that is needed in order to create itself. */
    public static WiringException cycle(String name, Class<?> type) {
        List<String> steps = new ArrayList<>(Frame.subjects().stream()
                .dropWhile(subject -> !subject.name().equals(name))
                .map(Frame.Subject::label)
                .toList());
        if (steps.isEmpty()) {
            steps.addAll(List.of(Names.simple(type), "(another thread)"));
        }
        steps.add(Names.simple(type));
        return Wording.cycle(ClassUtils.getUserClass(type).getName(), steps).toException(List.of());
    }

    /** Returns the exception for the application's code failing while a bean is created, as Spring would throw it. */
    public static BeanCreationException creationFailed(String name, Throwable cause) {
        return new BeanCreationException(name, "Creating the service failed: " + cause, cause);
    }

    /** Returns the library's own exception if Spring has wrapped one, since it says all there is to say. */
    public static RuntimeException unwrap(RuntimeException failure) {
        for (Throwable cause = failure; cause instanceof BeansException; cause = cause.getCause()) {
            if (cause instanceof WiringException wiring) {
                return wiring;
            }
            if (cause.getCause() instanceof ScopeUnavailableException unavailable) {
                return unavailable;
            }
        }
        return failure;
    }
}
