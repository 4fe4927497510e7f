package dev.autoinject.internal.integration.messaging;

import dev.autoinject.internal.container.Gateway;
import dev.autoinject.internal.model.SpringInternals;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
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
    private static final String HANDLER_FACTORY = "messageHandlerMethodFactory";

    private final Gateway gateway;
    private final DeliveryTracker deliveries;
    private final Library library;

    /** What differs between the libraries. */
    public interface Library {
        /** Returns the class of the endpoints that call a method. */
        Class<?> methodEndpoint();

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

    /** Creates the hook for one library. */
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
        if (!gateway.isInUse()) {
            return registry;
        }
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
                Object[] arguments = call.getArguments();
                arguments[1] = containerFactory(call.getMethod().getParameterTypes()[1], arguments[1]);
            }
            return call.proceed();
        });
        return type.cast(view.getProxy(type.getClassLoader()));
    }

    private <R> R defaultRegistry(Class<R> type, String processorName, String registryName) {
        Object processor = gateway.beanFactory().getSingleton(processorName);
        R given = processor == null ? null : SpringInternals.optionalField(processor, "endpointRegistry", type);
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
        Map<String, Object> originals = new HashMap<>();
        try {
            replacements(endpoint).forEach((field, value) -> {
                originals.put(field, SpringInternals.field(endpoint, field, Object.class));
                SpringInternals.setField(endpoint, field, value);
            });
            Object container = Objects.requireNonNull(creation.proceed());
            library.hookInto(container);
            return container;
        } finally {
            originals.forEach((field, value) -> SpringInternals.setField(endpoint, field, value));
        }
    }

    /** Returns what the fields of a method's endpoint hold while its container is made. */
    private Map<String, Object> replacements(Object endpoint) {
        if (!library.methodEndpoint().isInstance(endpoint)) {
            return Map.of();
        }
        MessageHandlerMethodFactory theirs =
                SpringInternals.optionalField(endpoint, HANDLER_FACTORY, MessageHandlerMethodFactory.class);
        Object bean = SpringInternals.optionalField(endpoint, "bean", Object.class);
        if (theirs == null || bean == null) {
            return Map.of(); // The library refuses such an endpoint in its own words.
        }
        Map<String, Object> fields = new HashMap<>(Map.of("bean", library.callbacksOf(bean)));
        Map<Method, Method> realMethods = new HashMap<>();
        Method method = SpringInternals.optionalField(endpoint, "method", Method.class);
        if (library.infersPayload() && method != null && hasInjected(method)) {
            Method shown = PayloadSignature.of(method, AopUtils.getTargetClass(bean));
            realMethods.put(shown, method);
            fields.put("method", shown);
        }
        fields.put(HANDLER_FACTORY, (MessageHandlerMethodFactory) (callbacks, asked) ->
                scoped(theirs.createInvocableHandlerMethod(bean, realMethods.getOrDefault(asked, asked))));
        return fields;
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
