package dev.autoinject.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.plan.PlanCache;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * Creates each scoped and transient service once, and checks that its next instance comes from a plan. What a test says
 * of a service is checked too, so that no exemption outlives its reason.
 */
final class WarmUp {
    static final WarmUp STRICT = new WarmUp(Map.of(), List.of());

    /** What a test says of a service that is not simply created and then planned. */
    sealed interface Note {}

    record Fails() implements Note {}

    record StaysOnSpringsPath() implements Note {}

    record Takes(List<Object> arguments) implements Note {}

    private final Map<Class<?>, Note> notes;
    private final List<Object> values;

    private WarmUp(Map<Class<?>, Note> notes, List<Object> values) {
        this.notes = notes;
        this.values = values;
    }

    WarmUp withValues(Object... given) {
        return new WarmUp(notes, List.of(given));
    }

    WarmUp with(Note note, Class<?>... services) {
        Map<Class<?>, Note> more = new HashMap<>(notes);
        for (Class<?> service : services) {
            more.put(service, note);
        }
        return new WarmUp(more, values);
    }

    void run(Wiring.App app) {
        Container container = app.bean(Container.class);
        List<ServiceDefinition> services = container.resolution().catalog().services().stream()
                .filter(each -> each.lifetime() != Lifetime.SINGLETON && each.kind() != ServiceDefinition.Kind.OPEN)
                .toList();
        assertThat(services.stream().<Class<?>>map(ServiceDefinition::type))
                .as("the scoped and transient services")
                .containsAll(notes.keySet());
        List<ServiceDefinition> created = new ArrayList<>();
        for (ServiceDefinition service : services) {
            Throwable failure = catchThrowable(() -> app.with(values.toArray(), () -> create(service, container, app)));
            if (notes.get(service.type()) instanceof Fails) {
                assertThat(failure).as("the failure of %s", service.name()).isNotNull();
            } else if (failure != null) {
                throw new AssertionError(
                        service.name() + " failed while warming up. See Wiring.failing and Wiring.warmedWith.",
                        failure);
            } else {
                created.add(service);
            }
        }
        values.forEach(app.injector()::evict);
        // Only now, because a later creation may have discarded an earlier plan.
        created.forEach(service -> checkPath(service, container, app));
        app.journal().clear();
    }

    private Object create(ServiceDefinition service, Container container, Wiring.App app) {
        return notes.get(service.type()) instanceof Takes takes
                ? app.context().getBean(service.name(), takes.arguments().toArray())
                : container.runtimes().of(service).instance();
    }

    private void checkPath(ServiceDefinition service, Container container, Wiring.App app) {
        PlanCache.Route route = container.plans().routeOf(service);
        if (notes.get(service.type()) instanceof StaysOnSpringsPath) {
            assertThat(route.path()).as("the path of %s", service.name()).isEqualTo("spring");
        } else if (!isMadeByABeanMethod(service, app.context().getBeanFactory())) {
            assertThat(route.path())
                    .as("the path of %s (%s). See Wiring.onSpringsPath", service.name(), route.reason())
                    .isNotEqualTo("spring");
        }
    }

    /** Asks Spring rather than the planner, whose word is what is being checked. */
    private static boolean isMadeByABeanMethod(ServiceDefinition service, ConfigurableListableBeanFactory beans) {
        return beans.containsBeanDefinition(service.name())
                && beans.getMergedBeanDefinition(service.name()) instanceof RootBeanDefinition definition
                && definition.getResolvedFactoryMethod() != null;
    }
}
