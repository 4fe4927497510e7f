package dev.autoinject.internal.resolution;

import dev.autoinject.internal.reliance.Reliance;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Chooses among several candidates, by asking the bean factory what {@code @Autowired} would get. */
final class Tiebreak {
    private final DefaultListableBeanFactory beanFactory;
    private final boolean mayCreate;

    Tiebreak(DefaultListableBeanFactory beanFactory, boolean mayCreate) {
        this.mayCreate = mayCreate;
        this.beanFactory = beanFactory;
    }

    @Nullable
    Candidate choose(List<Candidate> candidates, DependencyDescriptor descriptor) {
        if (candidates.size() == 1) {
            return candidates.get(0);
        }
        try {
            String chosen = ask(candidates, descriptor);
            return candidates.stream()
                    .filter(each -> each.name().equals(chosen))
                    .findFirst()
                    .orElse(null);
        } catch (NoUniqueBeanDefinitionException conflict) {
            return null;
        }
    }

    /** Returns whether several candidates claim to come first, as primary or by priority. */
    boolean isConflict(List<Candidate> candidates, DependencyDescriptor descriptor) {
        try {
            ask(candidates, descriptor);
            return false;
        } catch (NoUniqueBeanDefinitionException conflict) {
            return true;
        }
    }

    private @Nullable String ask(List<Candidate> candidates, DependencyDescriptor descriptor) {
        Map<String, Object> beans = new LinkedHashMap<>();
        candidates.forEach(candidate -> beans.put(candidate.name(), bearerOfPriority(candidate)));
        return Reliance.CANDIDATE_CHOICE
                .require()
                .call(beanFactory, "determineAutowireCandidate", String.class, beans, descriptor);
    }

    /** An advised singleton or a scoped proxy shows its priority only as an instance. */
    private Object bearerOfPriority(Candidate candidate) {
        String name = candidate.name();
        if (candidate.service() != null || !mayCreate) {
            return candidate.type();
        }
        return beanFactory.containsSingleton(name) && beanFactory.isSingleton(name)
                ? beanFactory.getBean(name)
                : Objects.requireNonNullElse(beanFactory.getType(name), candidate.type());
    }
}
