package dev.autoinject.internal.injection;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.model.Arguments;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.request.PendingInstance;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.resolution.Candidate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Gets the object that a chosen candidate stands for, from Spring, from a service's lifetime or from another container. */
public final class CandidateFetcher {
    private final DefaultListableBeanFactory beanFactory;
    private final RequestInference inference;
    private final SpringBeans beans;
    private final ServiceInstances services;
    private final FactoryBeans factoryBeans;

    public CandidateFetcher(
            DefaultListableBeanFactory beanFactory,
            RequestInference inference,
            SpringBeans beans,
            ServiceInstances services,
            FactoryBeans factoryBeans) {
        this.beanFactory = beanFactory;
        this.inference = inference;
        this.beans = beans;
        this.services = services;
        this.factoryBeans = factoryBeans;
    }

    /** Returns a point's whole value, or {@code null} if the candidate's factory method returned that. */
    @Nullable
    Object whole(Candidate candidate, InjectionPoint point, ServiceRequest request) {
        return fetch(candidate, point, point.type().toClass(), request);
    }

    /** Returns one element of a point's value, or {@code null} if the candidate's factory method returned that. */
    public @Nullable Object element(Candidate candidate, InjectionPoint point, ServiceRequest request) {
        return fetch(candidate, point, point.element().toClass(), request);
    }

    /** Returns the collection of the elements that are not null. */
    Object collection(List<Candidate> candidates, InjectionPoint point, ServiceRequest request) {
        return withElements(candidates, point, request, CollectionBuilder::build);
    }

    /** Returns the elements that are not null, in {@code @Order} and by bean name. */
    public Map<String, Object> byName(List<Candidate> candidates, InjectionPoint point, ServiceRequest request) {
        return withElements(candidates, point, request, CollectionBuilder::byName);
    }

    /** Returns what {@code ObjectProvider.getObject(arguments)} gives. */
    @Nullable
    Object withArguments(Candidate candidate, ServiceRequest request, @Nullable Object @Nullable [] arguments) {
        ServiceDefinition service = candidate.service();
        return service != null && services.takesArguments(service)
                ? Failures.unwrapping(() -> services.create(service, request, Arguments.ofVarargs(arguments)))
                : beans.getWithArguments(candidate, arguments);
    }

    private <T> T withElements(
            List<Candidate> candidates,
            InjectionPoint point,
            ServiceRequest request,
            BiFunction<CollectionBuilder, Object[], T> result) {
        List<Candidate> present = new ArrayList<>(candidates.size());
        List<Object> elements = new ArrayList<>(candidates.size());
        for (Candidate candidate : candidates) {
            Object element = element(candidate, point, request);
            if (element != null) {
                present.add(candidate);
                elements.add(element);
            }
        }
        return result.apply(new CollectionBuilder(beanFactory, point, present), elements.toArray());
    }

    private @Nullable Object fetch(
            Candidate candidate, InjectionPoint point, Class<?> assigned, ServiceRequest request) {
        Object value = fromItsSource(candidate, point, request);
        if (value != null && !ClassUtils.isAssignableValue(assigned, value)) {
            throw request.chain()
                    .failure(
                            Finding.invalid(
                                    point.site().location(),
                                    "The service \"" + candidate.name() + "\" is a "
                                            + value.getClass().getName() + ", which is no " + Names.simple(assigned)
                                            + ".",
                                    "declare the member as an interface of the service; advice and decorators can hide its class."));
        }
        registerDependency(candidate, request);
        return value == null ? null : factoryBeans.heldBy(request, value);
    }

    private @Nullable Object fromItsSource(Candidate candidate, InjectionPoint point, ServiceRequest request) {
        if (candidate.external() != null) {
            return candidate.external().get();
        }
        ServiceDefinition service = candidate.service();
        try {
            return service == null || (service.kind().isBean() && service.lifetime() == Lifetime.SINGLETON)
                    ? beans.get(candidate, point)
                    : services.instanceOf(service, point, request);
        } catch (BeanCurrentlyInCreationException cycle) {
            if (!request.chain().contains(candidate.name())) {
                throw cycle;
            }
            throw request.chain().cycle(candidate.name(), candidate.type());
        }
    }

    /** Spring orders shutdown by these edges. Those of a planned service were registered with its first instance. */
    private void registerDependency(Candidate candidate, ServiceRequest request) {
        if (candidate.external() != null || candidate.is(Lifetime.SCOPED)) {
            return;
        }
        PendingInstance pending = inference.pendingInstance();
        // What a service looks up while it is created, as a module's factory does, it probably keeps.
        String consumer = !request.lookup()
                ? request.consumer()
                : pending == null ? null : pending.service().name();
        if (consumer != null && (pending == null || !pending.isPlanned())) {
            beanFactory.registerDependentBean(candidate.name(), consumer);
        }
    }
}
