package dev.autoinject.internal.plan;

import dev.autoinject.internal.resolution.Candidate;
import dev.autoinject.internal.resolution.Resolution;
import java.util.ArrayList;
import java.util.List;
import org.springframework.aop.Advisor;
import org.springframework.aop.IntroductionAdvisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * What keeps a service's advice from being matched only once.
 * @param lasting whether each advisor bean is one object for good. Spring asks for them anew for each instance, so two
 *     instances can agree just by sharing a thread or a session
 * @param undecided the advisors with a pointcut of the application's, which may go by a switch or by who is calling
 */
record Advisors(boolean lasting, List<Advisor> undecided) {
    static Advisors of(Resolution resolution, PlanCache plans, PlanDraft draft) {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        List<Advisor> undecided = new ArrayList<>();
        for (Candidate candidate : resolution.resolver().assignableTo(Advisor.class)) {
            String name = candidate.name();
            String cost = "its advice is matched for each instance, since the advisor '" + name + "' may change";
            if (!beanFactory.isSingleton(name)
                    || beanFactory.containsBean(ScopedProxyUtils.getTargetBeanName(name))
                    || beanFactory.isCurrentlyInCreation(name)
                    || !plans.watch(name)) {
                draft.costs.add(cost);
                return new Advisors(false, List.of());
            }
            if (beanFactory.getBean(name) instanceof Advisor advisor && !matchesAsSpringDoes(advisor)) {
                draft.costs.add(cost);
                undecided.add(advisor);
            }
        }
        return new Advisors(true, List.copyOf(undecided));
    }

    private static boolean matchesAsSpringDoes(Advisor advisor) {
        List<Object> deciding = List.of();
        if (advisor instanceof PointcutAdvisor matching) {
            Pointcut pointcut = matching.getPointcut();
            deciding = List.of(pointcut, pointcut.getClassFilter(), pointcut.getMethodMatcher());
        } else if (advisor instanceof IntroductionAdvisor introducing) {
            deciding = List.of(introducing.getClassFilter());
        }
        return deciding.stream().allMatch(each -> each.getClass().getName().startsWith("org.springframework."));
    }

    /** Returns whether the next instance of a class gets the usual advice. Only the undecided advisors are asked. */
    boolean areAsUsualFor(Class<?> type) {
        for (int i = 0; i < undecided.size(); i++) {
            if (AopUtils.canApply(undecided.get(i), type, true)) {
                return false;
            }
        }
        return lasting;
    }
}
