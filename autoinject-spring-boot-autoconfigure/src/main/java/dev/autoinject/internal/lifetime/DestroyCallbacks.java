package dev.autoinject.internal.lifetime;

import dev.autoinject.internal.model.DisposalModel;
import dev.autoinject.internal.model.Names;
import dev.autoinject.internal.scope.Disposal;
import dev.autoinject.internal.scope.Owner;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.DestructionAwareBeanPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.CommonAnnotationBeanPostProcessor;

/** The disposal of one instance. Spring's own adapter would only log a failure, which a scope has to throw. */
record DestroyCallbacks(
        ServiceRuntime service,
        Object instance,
        List<DestructionAwareBeanPostProcessor> processors,
        List<Method> methods,
        boolean holdsProxies)
        implements Disposal {
    /** The disposal methods of the class that a service's instances last had. */
    record Methods(Class<?> type, List<Method> methods) {}

    /** Gives the instance's disposal to its owner, if there is anything to run. */
    static void handOver(
            ServiceRuntime service, Object raw, List<BeanPostProcessor> candidates, Owner owner, boolean holdsProxies) {
        List<DestructionAwareBeanPostProcessor> processors = List.of();
        for (BeanPostProcessor candidate : candidates) {
            if (candidate instanceof DestructionAwareBeanPostProcessor aware
                    && !isReplaced(aware)
                    && aware.requiresDestruction(raw)) {
                processors = new ArrayList<>(processors);
                processors.add(aware);
            }
        }
        List<Method> methods = methodsOf(service, raw.getClass());
        if (!processors.isEmpty() || !methods.isEmpty()) {
            owner.own(new DestroyCallbacks(service, raw, processors, methods, holdsProxies));
        }
    }

    static List<Method> methodsOf(ServiceRuntime service, Class<?> type) {
        Methods known = service.disposalMethods;
        if (known == null || known.type() != type) {
            RootBeanDefinition definition = service.beanDefinition();
            known = new Methods(
                    type,
                    DisposalModel.methodsOf(type, definition == null ? null : definition.getDestroyMethodNames()));
            service.disposalMethods = known;
        }
        return known.methods();
    }

    /** The first runs {@code @PreDestroy}, as we do; the second would unregister a listener for all scopes. */
    private static boolean isReplaced(DestructionAwareBeanPostProcessor processor) {
        return processor.getClass() == CommonAnnotationBeanPostProcessor.class
                || processor
                        .getClass()
                        .getName()
                        .equals("org.springframework.context.support.ApplicationListenerDetector");
    }

    @Override
    public String name() {
        return service.definition().name();
    }

    @Override
    public boolean awaits() {
        for (Method method : methods) {
            if (method.getReturnType() != void.class) {
                return true;
            }
        }
        return false;
    }

    @Override
    public Reach reach() {
        Reach reach = service.reach();
        // A proxy makes its instance on first use, which is after its holder was made.
        return holdsProxies ? new Reach(reach.names(), true) : reach;
    }

    @Override
    public void run(Consumer<Throwable> failures) {
        for (DestructionAwareBeanPostProcessor processor : processors) {
            try {
                processor.postProcessBeforeDestruction(instance, name());
            } catch (RuntimeException | Error failure) {
                failures.accept(failure);
            }
        }
        call(methods, instance, failures);
    }

    static void call(List<Method> methods, Object instance, Consumer<Throwable> failures) {
        for (Method method : methods) {
            try {
                PendingResults.await(
                        method.getParameterCount() == 0 ? method.invoke(instance) : method.invoke(instance, true));
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                failures.accept(interrupted);
            } catch (InvocationTargetException | ExecutionException thrown) {
                failures.accept(Objects.requireNonNullElse(thrown.getCause(), thrown));
            } catch (CancellationException cancelled) {
                failures.accept(cancelled);
            } catch (IllegalAccessException | IllegalArgumentException uncallable) {
                failures.accept(new IllegalStateException(
                        "Cannot call " + Names.of(method) + "; it must be accessible and take no parameters",
                        uncallable));
            }
        }
    }
}
