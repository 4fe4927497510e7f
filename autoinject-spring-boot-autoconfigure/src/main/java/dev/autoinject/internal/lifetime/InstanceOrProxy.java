package dev.autoinject.internal.lifetime;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ModelCache;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.request.GetBeanCall;
import dev.autoinject.internal.request.Lifespan;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.request.Subject;
import dev.autoinject.internal.resolution.Diagnoses;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * The one rule that decides whether a consumer gets a scoped service's instance or its proxy.
 *
 * <p>An instance holds one user's state. So it goes only to a consumer that ends with the same scope, or to a look-up,
 * whose caller uses it and lets it go ({@link #getsInstance}). Everyone else gets the proxy, which is safe to keep.
 * A per-value singleton counts as scoped here, except that it also goes to the consumers in its own set.
 *
 * <p>Some classes can have no proxy. A consumer that is certain to keep the instance is then refused. Any other gets the
 * instance, and one warning ({@link #forWantOfProxy}).
 */
public final class InstanceOrProxy {
    private static final Log logger = LogFactory.getLog("dev.autoinject.validation");

    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final Diagnoses diagnoses;
    private final ModelCache models;

    public InstanceOrProxy(Diagnoses diagnoses, ModelCache models) {
        this.diagnoses = diagnoses;
        this.models = models;
    }

    static boolean getsInstance(ServiceDefinition service, ServiceRequest request) {
        return request.lifespan() == Lifespan.SCOPE
                || (request.lookup() && !request.isLasting())
                || request.valueSetOf(service.per()) != null;
    }

    Object forPoint(ServiceRuntime service, InjectionPoint point, ServiceRequest request) {
        if (getsInstance(service.definition(), request)) {
            return service.instanceFor(request);
        }
        Wording.Obstacle obstacle =
                diagnoses.obstacleTo(service.definition(), point.element().toClass());
        if (obstacle == null) {
            return service.proxy();
        }
        String consumer = request.lookup() ? innermostOf(request) : point.site().location();
        return forWantOfProxy(service, request, obstacle, consumer, request.isLasting() && !request.lookup());
    }

    /**
     * Answers {@code getBean}, where Spring does not say which type is wanted. If that turns out to be a class that the
     * proxy is not, Spring asks for a conversion, which {@link #forConversion} answers.
     */
    public Object forGetBean(ServiceRuntime service, ServiceRequest request) {
        if (getsInstance(service.definition(), request)) {
            return service.instanceFor(request);
        }
        if (service.hasClassProxy()) {
            return service.proxy();
        }
        Wording.Obstacle obstacle = diagnoses.obstacleTo(service.definition(), Object.class);
        if (service.scopes().current() == null) {
            return obstacle == null
                    ? service.proxy()
                    : forWantOfProxy(service, request, obstacle, innermostOf(request), request.isLasting());
        }
        GetBeanCall call = service.inference.getBeanCall();
        boolean convertible = call.kind() == GetBeanCall.Kind.BY_TYPE;
        if (convertible && !request.isLasting()) {
            // Spring swallows what a conversion throws, so a failure to create the instance has to show here.
            service.instance();
        }
        if (obstacle == null || convertible) {
            return service.proxy();
        }
        String consumer = request.isLasting() ? innermostOf(request) : call.caller();
        return forWantOfProxy(service, request, obstacle, consumer, request.isLasting() && call.isInjection());
    }

    /** Answers {@code getBean} by a class that no proxy can be. */
    public Object forConversion(ServiceRuntime service, ServiceRequest request) {
        Wording.Obstacle obstacle = models.proxyOf(service.definition().type()).obstacle();
        return obstacle != null && request.isLasting()
                ? forWantOfProxy(service, request, obstacle, innermostOf(request), false)
                : service.instance();
    }

    private Object forWantOfProxy(
            ServiceRuntime service, ServiceRequest request, Wording.Obstacle obstacle, String consumer, boolean keeps) {
        Finding finding =
                Wording.unproxyable(consumer, Names.simple(service.definition().type()), obstacle);
        if (keeps) {
            throw request.chain().failure(finding);
        }
        Object instance = service.instance();
        if (warned.add(consumer + " " + service.definition().name())) {
            logger.warn(
                    Report.of(List.of(finding.as(WiringProblem.Severity.WARNING).toProblem(List.of()))));
        }
        return instance;
    }

    /** Only a product is created without a link in the chain. */
    private static String innermostOf(ServiceRequest request) {
        List<Subject> subjects = request.chain().subjects();
        return subjects.isEmpty()
                ? "a FactoryBean's product"
                : subjects.get(subjects.size() - 1).label().get();
    }
}
