package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.reliance.Reliance;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.core.NativeDetector;
import org.springframework.core.annotation.AnnotatedMethod;
import org.springframework.messaging.handler.annotation.support.MessageHandlerMethodFactory;
import org.springframework.messaging.handler.invocation.InvocableHandlerMethod;

/**
 * Steps in where a library turns a listener's endpoint into a container: after the application's customizers, and
 * before the container is initialised. The libraries' registries and endpoints share no type, only their members' names.
 */
public final class Listeners {

    private final Gateway gateway;
    private final DeliveryTracker deliveries;
    private final Library library;

    /** The properties from which an endpoint makes its listener. Each is {@code null} until it is set. */
    public record Handler(
            @Nullable Object bean,
            @Nullable Method method,
            @Nullable MessageHandlerMethodFactory factory) {
        /** Passes the properties that are set to an endpoint's setters. */
        public void copyTo(
                Consumer<Object> setBean,
                Consumer<Method> setMethod,
                Consumer<MessageHandlerMethodFactory> setFactory) {
            Optional.ofNullable(bean).ifPresent(setBean);
            Optional.ofNullable(method).ifPresent(setMethod);
            Optional.ofNullable(factory).ifPresent(setFactory);
        }
    }

    /** What differs between the libraries. */
    public interface Library {
        /** Returns the entry that lists the library's non-public members. */
        Reliance reliance();

        /** Returns an endpoint's handler, or {@code null} if the endpoint is not of the kind that calls a method. */
        @Nullable
        Handler handlerOf(Object endpoint);

        /** Changes an endpoint for which {@link #handlerOf} has returned a handler. */
        void setHandler(Object endpoint, Handler handler);

        /** Makes a container begin and end deliveries. One of an unknown kind is left as it is. */
        void hookInto(Object container);

        /** Returns whether the library reads the payload's type from a listener's parameters. */
        default boolean infersPayload() {
            return true;
        }

        /** Returns the object that gets the library's other callbacks for a listener. */
        default Object callbacksOf(Object listener) {
            return listener;
        }
    }

    public Listeners(Gateway gateway, DeliveryTracker deliveries, Library library) {
        this.gateway = gateway;
        this.deliveries = deliveries;
        this.library = library;
    }

    /**
     * Returns the registry for a library's registrar to use: a view of the one that it would have used. The bean itself
     * stays as it is.
     *
     * @param chosen the registry that one of the application's configurers gave the registrar
     * @param processorName the bean name of the library's annotation post-processor, which may have been given one
     * @param registryName the bean name of the library's default registry
     */
    public <R> R registry(Class<R> type, @Nullable R chosen, String processorName, String registryName) {
        R registry = chosen != null ? chosen : defaultRegistry(type, processorName, registryName);

        if (NativeDetector.inNativeImage()) {
            // It cannot define the view's class.
            LogFactory.getLog(Listeners.class)
                    .warn(
                            "In a native image, the listeners of " + type.getSimpleName()
                                    + " get no scope, and their @Inject parameters no service. Fix: mark them @InScope, and inject fields.");
            return registry;
        }
        ProxyFactory view = new ProxyFactory();
        view.setProxyTargetClass(true);
        view.setTargetSource(new AsBaseClass(registry, type));
        view.addAdvice((MethodInterceptor) call -> {
            if (call.getMethod().getName().equals("registerListenerContainer")) {
                // Not before: Boot sets a library up whether or not the application has listeners.
                library.reliance().require();
                Object[] arguments = call.getArguments();
                arguments[1] = containerFactory(call.getMethod().getParameterTypes()[1], arguments[1]);
            }
            return call.proceed();
        });
        return type.cast(view.getProxy(type.getClassLoader()));
    }

    private <R> R defaultRegistry(Class<R> type, String processorName, String registryName) {
        Object processor = gateway.beanFactory().getSingleton(processorName);
        R given = processor == null || !library.reliance().isAvailable()
                ? null
                : library.reliance().require().readIfSet(processor, "endpointRegistry", type);
        return given != null ? given : gateway.beanFactory().getBean(registryName, type);
    }

    private Object containerFactory(Class<?> type, Object factory) {
        ProxyFactory view = new ProxyFactory();
        view.addInterface(type);
        view.setTarget(factory);
        view.addAdvice((MethodInterceptor)
                call -> call.getMethod().getName().equals("createListenerContainer") && call.getArguments().length == 1
                        ? createContainer(call)
                        : call.proceed());
        return view.getProxy(type.getClassLoader());
    }

    private Object createContainer(MethodInvocation creation) throws Throwable {
        Object endpoint = Objects.requireNonNull(creation.getArguments()[0]);
        Handler original = library.handlerOf(endpoint);
        try {
            if (original != null) {
                library.setHandler(endpoint, replacementOf(original));
            }
            Object container = Objects.requireNonNull(creation.proceed());
            library.hookInto(container);
            return container;
        } finally {
            if (original != null) {
                library.setHandler(endpoint, original);
            }
        }
    }

    /** Returns the handler that an endpoint has while its container is made. */
    private Handler replacementOf(Handler original) {
        MessageHandlerMethodFactory theirs = original.factory();
        Object bean = original.bean();
        if (theirs == null || bean == null) {
            return original; // The library refuses such an endpoint in its own words.
        }
        Method real = original.method();
        Method shown = library.infersPayload() && real != null && hasInjected(real)
                ? PayloadSignature.of(real, AopUtils.getTargetClass(bean))
                : real;
        return new Handler(
                library.callbacksOf(bean),
                shown,
                (callbacks, asked) -> scoped(
                        theirs.createInvocableHandlerMethod(bean, real != null && asked.equals(shown) ? real : asked)));
    }

    private InvocableHandlerMethod scoped(InvocableHandlerMethod listener) {
        boolean needsUs = hasInjected(listener.getMethod()) || InjectingHandlerMethod.startsCoroutine(listener);
        return new ScopedHandlerMethod(needsUs ? new InjectingHandlerMethod(listener, gateway) : listener, deliveries);
    }

    private static boolean hasInjected(Method method) {
        return Arrays.stream(new AnnotatedMethod(method).getMethodParameters()).anyMatch(InjectedArguments::isInjected);
    }

    /** The application's own registry may be final. */
    @SuppressWarnings("serial")
    private static final class AsBaseClass extends SingletonTargetSource {
        private final Class<?> base;

        AsBaseClass(Object target, Class<?> base) {
            super(target);
            this.base = base;
        }

        @Override
        public Class<?> getTargetClass() {
            return base;
        }
    }
}
