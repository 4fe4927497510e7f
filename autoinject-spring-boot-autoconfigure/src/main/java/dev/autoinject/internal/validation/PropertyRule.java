package dev.autoinject.internal.validation;

import dev.autoinject.WiringProblem.Code;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Site;
import dev.autoinject.internal.model.SpringAnnotations;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.resolution.Dependency;
import dev.autoinject.internal.resolution.Selection;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.PlaceholderResolutionException;
import org.springframework.util.ReflectionUtils;

/** A placeholder must have a value. A singleton's is resolved at start-up anyway, another service's only on first use. */
final class PropertyRule implements Rule.OfShortLived {
    private static final Set<String> VALUE = Set.of(Value.class.getName());

    private static final String ESCAPED = "\\${";

    /** Boot sets these once a server has started. */
    private static final String SET_LATER = "local\\..*port";

    private final DefaultListableBeanFactory beanFactory;
    private final Map<String, Optional<String>> missingByText = new HashMap<>();

    PropertyRule(DefaultListableBeanFactory beanFactory) {
        this.beanFactory = beanFactory;
    }

    @Override
    public void check(Node node, ServiceDefinition service, Consumer<Finding> report) {
        for (Site site : sitesOf(node, service.type())) {
            if (site.descriptor() != null
                    && beanFactory.getAutowireCandidateResolver().getSuggestedValue(site.descriptor())
                            instanceof String text) {
                missingByText
                        .computeIfAbsent(text, this::missingIn)
                        .filter(key -> !key.matches(SET_LATER))
                        .ifPresent(key -> report.accept(Finding.warning(
                                Code.MISSING_PROPERTY,
                                site.location(),
                                "The placeholder ${" + key
                                        + "} has no value, which would show only when the service is first used.",
                                "set the property " + key + ", or give it a default: ${" + key + ":default}.")));
            }
        }
    }

    private static List<Site> sitesOf(Node node, Class<?> type) {
        List<Site> sites = new ArrayList<>();
        for (Dependency dependency : node.dependencies) {
            if (dependency.selection().outcome() == Selection.Outcome.BY_SPRING) {
                sites.add(dependency.point().site());
            }
        }
        // A record's fields repeat its constructor's annotations.
        if (!type.isRecord()) {
            ReflectionUtils.doWithFields(
                    type, field -> sites.add(Site.of(field, type, Site.Origin.SPRING)), PropertyRule::takesValue);
            for (Method method : Hierarchy.methods(type)) {
                if (method.getParameterCount() > 0 && takesValue(method) && !Hierarchy.isOverridden(method, type)) {
                    sites.add(Site.of(method, 0, type, Site.Origin.SPRING));
                }
            }
        }
        return sites;
    }

    private static <M extends Member & AnnotatedElement> boolean takesValue(M member) {
        return !Modifier.isStatic(member.getModifiers()) && SpringAnnotations.has(member, VALUE);
    }

    /** If the text resolves, then what looks like a placeholder in its value was escaped there. */
    private static boolean resolves(Environment environment, String text) {
        try {
            environment.resolveRequiredPlaceholders(text);
            return true;
        } catch (PlaceholderResolutionException unresolved) {
            return false;
        }
    }

    private Optional<String> missingIn(String text) {
        try {
            // Without a strict configurer Spring leaves the placeholder as it is, and injects that.
            String resolved = beanFactory.resolveEmbeddedValue(text);
            if (resolved != null
                    && !text.contains(ESCAPED)
                    && resolved.contains("${")
                    && beanFactory.getSingleton(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME)
                            instanceof Environment environment
                    && !resolves(environment, text)) {
                environment.resolveRequiredPlaceholders(resolved);
            }
            return Optional.empty();
        } catch (PlaceholderResolutionException unresolved) {
            return Optional.of(unresolved.getPlaceholder());
        } catch (RuntimeException other) {
            // Such as a value that cannot be decrypted yet: it is not missing.
            throw new IllegalStateException("Cannot resolve " + text, other);
        }
    }
}
