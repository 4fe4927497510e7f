package dev.autoinject.internal.lifetime;

import dev.autoinject.WiringProblem;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.problem.Finding;
import dev.autoinject.internal.problem.Report;
import dev.autoinject.internal.problem.Wording;
import dev.autoinject.internal.request.Lifespan;
import dev.autoinject.internal.request.RequestInference;
import dev.autoinject.internal.request.ServiceRequest;
import dev.autoinject.internal.request.Subject;
import dev.autoinject.internal.resolution.Diagnoses;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Decides who gets a scoped service's instance, and who its proxy. Only the asker counts: what the thread is doing may have made that a lasting one, but never the other way round.
 */
public final class InstanceOrProxy {
    private static final Log logger = LogFactory.getLog("dev.autoinject.validation");

    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final Diagnoses diagnoses;

    /** Creates a context's rule. */
    public InstanceOrProxy(Diagnoses diagnoses) {
        this.diagnoses = diagnoses;
    }

    private static boolean getsInstance(ServiceRequest request) {
        return request.lifespan() == Lifespan.SCOPE || (request.lookup() && !request.isLasting());
    }

    /** Returns what an asker gets for a point or a look-up. */
    Object forPoint(ServiceRuntime service, InjectionPoint point, ServiceRequest request) {
        if (getsInstance(request)) {
            return service.instance();
        }
        Wording.Obstacle obstacle =
                diagnoses.obstacleTo(service.definition(), point.element().toClass());
        if (obstacle == null) {
            return service.proxy();
        }
        String holder = request.lookup() ? holderOfLookup() : point.site().location();
        return forWantOfProxy(service, obstacle, holder, request.isLasting() && !request.lookup());
    }

    /** Refuses a point that is certain to keep the instance; anyone else gets it, and one warning. */
    public Object forWantOfProxy(ServiceRuntime service, Wording.Obstacle obstacle, String holder, boolean refuse) {
        Finding finding =
                Wording.unproxyable(holder, Names.simple(service.definition().type()), obstacle);
        if (refuse) {
            throw RequestInference.chain().failure(finding);
        }
        Object instance = service.instance();
        if (warned.add(holder + " " + service.definition().name())) {
            logger.warn(
                    Report.of(List.of(finding.as(WiringProblem.Severity.WARNING).toProblem(List.of()))));
        }
        return instance;
    }

    /** Returns the name of what this thread is making, for a message. */
    public static String holderOfLookup() {
        List<Subject> subjects = RequestInference.chain().subjects();
        return subjects.isEmpty()
                ? "a FactoryBean's product"
                : subjects.get(subjects.size() - 1).label().get();
    }
}
