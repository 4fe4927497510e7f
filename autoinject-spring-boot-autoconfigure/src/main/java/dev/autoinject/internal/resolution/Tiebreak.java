package dev.autoinject.internal.resolution;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.OrderComparator;

/** Chooses among several candidates by the steps that {@code @Autowired} takes, in Spring's order. */
final class Tiebreak {
    private final DefaultListableBeanFactory beanFactory;

    Tiebreak(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    @Nullable
    Candidate choose(List<Candidate> candidates, DependencyDescriptor descriptor) {
        if (candidates.size() == 1) {
            return candidates.get(0);
        }
        List<Candidate> primaries = matching(candidates, BeanDefinition::isPrimary);
        if (!primaries.isEmpty()) {
            return primaries.size() == 1
                    ? primaries.get(0)
                    : only(primaries.stream()
                            .filter(each -> beanFactory.containsBeanDefinition(each.name()))
                            .toList());
        }
        List<Candidate> regular = new ArrayList<>(candidates);
        regular.removeAll(Set.copyOf(matching(candidates, BeanDefinition::isFallback)));
        Candidate chosen = only(regular);
        if (chosen == null) {
            chosen = named(candidates, descriptor.getDependencyName());
        }
        if (chosen == null) {
            chosen =
                    named(candidates, beanFactory.getAutowireCandidateResolver().getSuggestedName(descriptor));
        }
        if (chosen != null) {
            return chosen;
        }
        NavigableMap<Integer, List<Candidate>> byPriority = new TreeMap<>();
        for (Candidate candidate : candidates) {
            Integer priority = beanFactory.getDependencyComparator() instanceof OrderComparator order
                    ? order.getPriority(candidate.type())
                    : null;
            if (priority != null) {
                byPriority.computeIfAbsent(priority, key -> new ArrayList<>()).add(candidate);
            }
        }
        if (!byPriority.isEmpty()) {
            return only(byPriority.firstEntry().getValue());
        }
        List<Candidate> defaults = new ArrayList<>(candidates);
        defaults.removeAll(Set.copyOf(matching(candidates, definition -> !definition.isDefaultCandidate())));
        return only(defaults);
    }

    boolean isNamed(String beanName, @Nullable String name) {
        return name != null
                && (name.equals(beanName)
                        || Arrays.asList(beanFactory.getAliases(beanName)).contains(name));
    }

    private @Nullable Candidate named(List<Candidate> candidates, @Nullable String name) {
        return candidates.stream()
                .filter(each -> isNamed(each.name(), name))
                .findFirst()
                .orElse(null);
    }

    private List<Candidate> matching(List<Candidate> candidates, Predicate<RootBeanDefinition> test) {
        return candidates.stream()
                .filter(each -> {
                    RootBeanDefinition definition = Beans.definitionOf(beanFactory, each.name());
                    return definition != null && test.test(definition);
                })
                .toList();
    }

    private static @Nullable Candidate only(List<Candidate> candidates) {
        return candidates.size() == 1 ? candidates.get(0) : null;
    }
}
