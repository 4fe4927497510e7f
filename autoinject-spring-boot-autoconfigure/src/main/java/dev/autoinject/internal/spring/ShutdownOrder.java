package dev.autoinject.internal.spring;

import dev.autoinject.internal.reliance.Reliance;
import dev.autoinject.internal.scope.ScopeManager;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Orders shutdown where Spring cannot see the dependencies.
 *
 * <p><b>The problem.</b> Spring destroys a singleton before the beans that were injected into it. It knows nothing of a
 * singleton that reaches another through a scoped service's proxy, nor of the instances in scopes that are still open.
 * Ending those scopes first would be simple, but an executor that drains its queue in {@code @PreDestroy} still needs
 * them.
 *
 * <p><b>The approach.</b> {@code ShutdownTrigger} gets the first turn among the disposable beans and calls this class,
 * which then destroys the singletons itself, each after its users, along the edges of our graph and of Spring's. Each
 * service's open instances are registered as one more disposable bean, which depends on all that the service uses. It
 * makes three passes: first the singletons that no service uses, since their tasks may still create services; then
 * those that no existing instance uses; then the rest.
 *
 * <p><b>Invariants.</b> Every order that Spring knows still holds. An instance is disposed before each singleton that
 * its injection points reach, and as late as that allows. The container's own bean goes last, and ends whatever scopes
 * remain.
 */
public final class ShutdownOrder {
    private final Map<String, Set<String>> uses = new HashMap<>();
    private final Map<String, Set<String>> users = new HashMap<>();
    private final Set<String> visited = new HashSet<>();
    private final DefaultListableBeanFactory beanFactory;
    private final ScopeManager scopes;
    private final Set<String> shortLived;

    /** Starts the order of a context, given the names of its scoped and transient services. */
    public ShutdownOrder(DefaultListableBeanFactory beanFactory, ScopeManager scopes, Set<String> shortLived) {
        this.beanFactory = beanFactory;
        this.scopes = scopes;
        this.shortLived = shortLived;
    }

    private List<String> disposableSingletons() {
        Map<?, ?> disposables = Reliance.SHUTDOWN_ORDER.require().read(beanFactory, "disposableBeans", Map.class);
        synchronized (disposables) {
            return disposables.keySet().stream().map(String::valueOf).collect(Collectors.toCollection(ArrayList::new));
        }
    }

    /** Notes that one bean or service may call another. */
    public void add(String user, String used) {
        uses.computeIfAbsent(user, key -> new LinkedHashSet<>()).add(used);
        users.computeIfAbsent(used, key -> new LinkedHashSet<>()).add(user);
    }

    /** Destroys every singleton but the last one, which ends the scopes that remain. */
    public void destroyAllBut(String last) {
        List<String> singletons = disposableSingletons();
        singletons.remove(last);
        Collections.reverse(singletons);
        addWhatSpringKnows(singletons);
        Set<String> disposable = Set.copyOf(singletons);
        if (scopes.mayHaveInstances()) {
            shortLived.forEach(this::disposeBeforeItsDependencies);
            // A task that is drained now may still create services, so at first all that any service uses is spared.
            destroy(singletons, disposable, usedBy(shortLived));
            destroy(singletons, disposable, usedBy(scopes.undisposedServices()));
        }
        destroy(singletons, disposable, Set.of());
    }

    private void addWhatSpringKnows(List<String> singletons) {
        Set<String> names = new HashSet<>(singletons);
        names.addAll(shortLived);
        names.addAll(List.of(beanFactory.getSingletonNames()));
        for (String name : names) {
            for (String used : beanFactory.getDependenciesForBean(name)) {
                add(name, BeanFactoryUtils.transformedBeanName(used));
            }
        }
    }

    private void disposeBeforeItsDependencies(String service) {
        beanFactory.registerDisposableBean(instancesOf(service), () -> scopes.disposeEverywhere(service));
        for (String used : uses.getOrDefault(service, Set.of())) {
            beanFactory.registerDependentBean(
                    shortLived.contains(used) ? instancesOf(used) : used, instancesOf(service));
        }
    }

    private static String instancesOf(String service) {
        return service + "#open";
    }

    private Set<String> usedBy(Set<String> services) {
        Set<String> used = new HashSet<>(services);
        Deque<String> pending = new ArrayDeque<>(services);
        while (!pending.isEmpty()) {
            uses.getOrDefault(pending.pop(), Set.of()).stream()
                    .filter(used::add)
                    .forEach(pending::push);
        }
        return used;
    }

    private void destroy(List<String> singletons, Set<String> disposable, Set<String> spared) {
        for (String singleton : singletons) {
            if (!spared.contains(singleton) && visited.add(singleton)) {
                destroyAfterItsUsers(singleton, disposable);
            }
        }
    }

    /** Walks with a stack of its own, as chains through proxies have no limit. */
    private void destroyAfterItsUsers(String singleton, Set<String> disposable) {
        Deque<Visit> path = new ArrayDeque<>(List.of(visit(singleton)));
        while (!path.isEmpty()) {
            Visit visit = path.element();
            if (visit.users().hasNext()) {
                String user = visit.users().next();
                if (visited.add(user)) {
                    path.push(visit(user));
                }
            } else if (disposable.contains(path.pop().name())) {
                beanFactory.destroySingleton(visit.name());
            }
        }
    }

    private Visit visit(String name) {
        return new Visit(name, users.getOrDefault(name, Set.of()).iterator());
    }

    private record Visit(String name, Iterator<String> users) {}
}
