package dev.autoinject.internal.resolution;

import dev.autoinject.internal.model.Closing;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Types;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.TypeWording;
import dev.autoinject.internal.resolution.Selection.Outcome;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;

/** Finds the open services that can be closed for one point, and closes those that it gets. */
final class OpenSearch {
    private final DefaultListableBeanFactory beanFactory;
    private final Catalog catalog;
    private final InjectionPoint point;
    private final @Nullable String consumer;
    private final Map<ServiceDefinition, Closing> closings = new LinkedHashMap<>();
    private final SortedCandidates opens = new SortedCandidates();
    private @Nullable Finding refusal;

    OpenSearch(
            DefaultListableBeanFactory beanFactory, Catalog catalog, InjectionPoint point, @Nullable String consumer) {
        this.beanFactory = beanFactory;
        this.catalog = catalog;
        this.point = point;
        this.consumer = consumer;
        Class<?> wanted = point.wanted().toClass();
        for (ServiceDefinition open : catalog.opensOf(wanted)) {
            Closing closing = Closing.of(open.type(), point.wanted());
            if (qualifies(open, closing)) {
                closings.put(open, closing);
                if (closing.obstacle() == null) {
                    opens.add(Candidate.of(open), wanted, point.site());
                }
            }
        }
    }

    private boolean qualifies(ServiceDefinition open, Closing closing) {
        BeanDefinitionHolder holder = new BeanDefinitionHolder(
                catalog.formsOf(open).patternOf(open), open.name(), beanFactory.getAliases(open.name()));
        String name = point.name();
        if (name != null) {
            return holder.matchesName(name)
                    || name.equals(open.closedWith(closing.arguments()).name());
        }
        return beanFactory
                .getAutowireCandidateResolver()
                .isAutowireCandidate(
                        holder,
                        new PointDescriptor(
                                point, ResolvableType.forRawClass(point.wanted().toClass())));
    }

    boolean hasCandidates() {
        return !opens.fitting.isEmpty();
    }

    /** Closes the best candidate, and no other: the rest may lack what they would need for this type. */
    Selection single(Tiebreak tiebreak) {
        Candidate best = tiebreak.choose(opens.fitting, new PointDescriptor(point, point.wanted()));
        if (best == null) {
            return opens.toSelection(Outcome.AMBIGUOUS, opens.fitting);
        }
        List<Candidate> form = close(best).stream().toList();
        return opens.toSelection(form.isEmpty() ? Outcome.NONE : Outcome.ONE, form)
                .because(refusal);
    }

    /** Adds every candidate's closed form to the beans that a collection holds. */
    void addForms(SortedCandidates matches) {
        opens.fitting.forEach(open -> close(open).ifPresent(matches.fitting::add));
    }

    void addNearMisses(SortedCandidates matches) {
        matches.hidden.addAll(opens.hidden);
        matches.invisible.addAll(opens.invisible);
    }

    private Optional<Candidate> close(Candidate candidate) {
        ServiceDefinition open = Objects.requireNonNull(candidate.service());
        ClosedForms.Result result = catalog.formsOf(open)
                .close(
                        open,
                        Objects.requireNonNull(closings.get(open)).arguments(),
                        point.site(),
                        consumer,
                        this::isRivalled);
        if (result.refusal() != null) {
            refusal = result.refusal();
            return Optional.empty();
        }
        return Optional.of(Candidate.of(result.form()));
    }

    /** All points share the form, so the name or qualifier of the one that closes it must not hide a rival. */
    private boolean isRivalled(ServiceDefinition form) {
        for (Class<?> type : form.exposure().types()) {
            for (String name : BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                    beanFactory, form.genericType().as(type), true, false)) {
                ServiceDefinition rival = catalog.find(name);
                if (Closing.isDeterminedBy(form.type(), type)
                        && (rival == null
                                || (!rival.isClosedForm()
                                        && rival.exposure().types().contains(type)))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Adds to a selection why a form was refused, or why it is empty although an open service has the class. */
    Selection explain(Selection selection) {
        if (refusal != null || !selection.chosen().isEmpty()) {
            return refusal == null ? selection : selection.because(refusal);
        }
        // That a type is outside the bounds is no mistake in a point that can do without it.
        boolean needed = point.required() && !point.shape().isPlural();
        List<Map.Entry<ServiceDefinition, Closing>> misfits = closings.entrySet().stream()
                .filter(each -> each.getValue().obstacle() != null
                        && (needed || each.getValue().vague())
                        && each.getKey()
                                .exposure()
                                .types()
                                .contains(point.wanted().toClass()))
                .toList();
        if (misfits.isEmpty()
                || !selection.hidden().isEmpty()
                || !selection.invisible().isEmpty()) {
            return selection;
        }
        String wanted = Names.simple(Types.of(point.wanted()).getTypeName());
        Finding finding = TypeWording.notClosed(
                point.site().location(),
                wanted,
                misfits.stream()
                        .map(each -> TypeWording.openBut(
                                each.getKey().label(),
                                Objects.requireNonNull(each.getValue().obstacle())))
                        .collect(Collectors.joining(" ")),
                misfits.get(0).getKey().label());
        return selection.because(
                misfits.get(0).getValue().vague()
                        ? finding.fixedBy(
                                "name a class for each type argument, or declare a service for " + wanted + ".")
                        : finding);
    }
}
