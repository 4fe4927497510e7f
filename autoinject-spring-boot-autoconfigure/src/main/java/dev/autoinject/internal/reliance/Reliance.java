package dev.autoinject.internal.reliance;

import static dev.autoinject.internal.reliance.Assumption.behaviour;
import static dev.autoinject.internal.reliance.Assumption.caller;
import static dev.autoinject.internal.reliance.Assumption.field;
import static dev.autoinject.internal.reliance.Assumption.method;
import static dev.autoinject.internal.reliance.Assumption.type;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanWrapper;
import org.springframework.beans.PropertyValues;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.SpringVersion;

/**
 * The list of what the library relies on that other libraries do not promise: non-public members, and behaviour that is
 * not documented. An entry has the feature that it serves, what happens without it, and its assumptions.
 *
 * <p>An entry is probed when it is first asked for, and an application that does not use the library asks for none. Code
 * that serves only speed asks {@link #isAvailable()}. Other code calls {@link #require()} or {@link #requireIf} during
 * start-up, where it knows that the application needs the feature. An entry without assumptions cannot be tried in
 * advance, so its code throws {@link #broken} when it meets a surprise.
 */
@SuppressWarnings("ImmutableEnumChecker") // An entry remembers the result of its probes.
public enum Reliance {
    CHANGE_DETECTION(
            "noticing a change of the beans in a few field reads",
            fallsBack("each look-up compares the bean factory's names and post-processors"),
            field(Owner.FACTORY, "beanDefinitionNames", List.class),
            field(Owner.FACTORY, "manualSingletonNames", Set.class),
            field(Owner.FACTORY, "singletonObjects", Map.class),
            field(Owner.FACTORY, "beanPostProcessorCache", Object.class),
            behaviour("the bean factory replacing its collections on each change", Behaviours::replacesFieldsOnChange)),
    RESOLVABLE_DEPENDENCIES(
            "recognising values that are no beans, such as the request",
            fallsBack("a copy of the bean factory's configuration is asked for each type"),
            field(Owner.FACTORY, "resolvableDependencies", Map.class),
            behaviour("resolvable dependencies being keyed by class", Behaviours::keysResolvableDependenciesByClass)),
    /** Plans also take Spring's own post-processors to act only on what {@code Interests} says. Only tests show that. */
    PLANS(
            "the fast path",
            fallsBack("every instance takes Spring's pipeline"),
            method(
                    Owner.FACTORY,
                    "applyPropertyValues",
                    String.class,
                    BeanDefinition.class,
                    BeanWrapper.class,
                    PropertyValues.class),
            method(Owner.FACTORY, "invokeInitMethods", String.class, Object.class, RootBeanDefinition.class)),
    /** The callbacks are nested in this class. One with an unexpected constructor falls back in the same way. */
    PROXY_CALLBACKS(
            "copying a class proxy for each advised instance",
            fallsBack("Spring builds each proxy"),
            type("org.springframework.aop.framework.CglibAopProxy")),

    CREATION_TRACKING(
            "knowing which bean Spring is creating",
            stops("that uses the library"),
            behaviour("the start-up step spring.beans.instantiate", found -> Behaviours.reportsEachCreation())),
    SINGLETON_LOCK(
            "keeping scopes out of singletons, and avoiding deadlocks",
            stops("that uses the library"),
            field(Owner.FACTORY, "singletonLock", Object.class),
            method(Owner.FACTORY, "isCurrentThreadAllowedToHoldSingletonLock"),
            behaviour("singletons being created under a ReentrantLock", Behaviours::holdsLockWhileCreating)),
    CANDIDATE_CHOICE(
            "choosing among several beans as @Autowired does",
            stops("that uses the library"),
            method(Owner.FACTORY, "determineAutowireCandidate", Map.class, DependencyDescriptor.class)),
    UNREGISTERED_CLASSES(
            "creating decorators, defaults and other objects without a bean definition",
            stops("that uses the library"),
            method(Owner.FACTORY, "createBean", String.class, RootBeanDefinition.class, Object[].class)),

    CREATION_MARKS(
            "injecting a scoped service into a bean that its own creation needs",
            stops("with a scoped service"),
            method(Owner.FACTORY, "beforePrototypeCreation", String.class),
            method(Owner.FACTORY, "afterPrototypeCreation", String.class)),
    GET_BEAN_BY_TYPE(
            "getBean by a class that no proxy can extend",
            stops("with a scoped service"),
            behaviour(
                    "getBean(Class) going through resolveNamedBean",
                    found -> Behaviours.looksUpTypesThroughResolveNamedBean())),
    /** These methods are public. What is not promised is that they call {@code getBean} themselves. */
    DISPATCHERS(
            "calling a scoped controller without its proxy",
            stops("with a scoped controller"),
            caller("org.springframework.web.method.HandlerMethod", "createWithResolvedBean"),
            caller("org.springframework.web.method.ControllerAdviceBean", "resolveBean"),
            caller("org.springframework.messaging.handler.HandlerMethod", "createWithResolvedBean")),
    GET_BEAN_ARGUMENTS(
            "passing the arguments of getBean to @Assisted parameters",
            stops("with a service that has such parameters"),
            behaviour(
                    "a scope's object factory capturing the arguments of getBean",
                    Behaviours::passesArgumentsToScopes)),
    PROVIDER_STREAMS(
            "the closed forms of a generic service in ObjectProvider.stream()",
            stops("with an open generic service"),
            type(Owner.FACTORY + "$StreamDependencyDescriptor")),
    SHUTDOWN_ORDER(
            "destroying singletons after the services that use them",
            stops("with a scoped or transient service"),
            field(Owner.FACTORY, "disposableBeans", Map.class)),

    ASYNC_METHODS(
            "carrying the scope into @Async methods",
            stops("with @EnableAsync"),
            field(
                    "org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor",
                    "advisor",
                    Object.class),
            method(
                    "org.springframework.aop.interceptor.AsyncExecutionAspectSupport",
                    "handleError",
                    Throwable.class,
                    Method.class,
                    Object[].class)),
    TASK_EXECUTOR(
            "carrying the scope into applicationTaskExecutor",
            stops("with that executor, unless autoinject.task-executor-scope is false"),
            field("org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor", "taskDecorator", Object.class),
            field("org.springframework.core.task.SimpleAsyncTaskExecutor", "taskDecorator", Object.class)),
    SCHEDULED_FUTURES(
            "keeping the scope of a @Scheduled method until its future completes",
            stops("with such a method"),
            field(Owner.TRACKED_TASK, "runnable", Runnable.class),
            field("org.springframework.scheduling.support.ScheduledMethodRunnable", "target", Object.class)),
    SCHEDULED_PUBLISHERS(
            "a scope for each run of a reactive or suspending @Scheduled method",
            stops("with such a method"),
            field(Owner.TRACKED_TASK, "runnable", Runnable.class),
            type(Owner.REACTIVE_TASK),
            field(Owner.REACTIVE_TASK, "publisher", Object.class),
            field(Owner.REACTIVE_TASK, "contextSupplier", Supplier.class)),
    SCHEDULED_COROUTINES(
            "starting a suspending @Scheduled method in its run's scope",
            stops("with such a method"),
            field(Owner.REACTIVE_TASK, "subscriptionTrackerRegistry", List.class),
            field(
                    "org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor",
                    "reactiveSubscriptions",
                    Map.class)),
    /** Boot sorts its runners with the bean factory's dependency comparator. */
    RUNNERS("a scope for each singleton runner", stops("with such a runner")),

    WEBFLUX_PARAMETERS(
            "the @Inject parameters of WebFlux handlers",
            stops("with such a parameter"),
            field(Owner.WEBFLUX + "RequestMappingHandlerAdapter", "methodResolver", Object.class),
            field(Owner.WEBFLUX + "ControllerMethodResolver", "requestMappingResolvers", List.class),
            field(Owner.WEBFLUX + "ControllerMethodResolver", "modelAttributeResolvers", List.class),
            field(Owner.WEBFLUX + "ControllerMethodResolver", "exceptionHandlerResolvers", List.class)),
    WEB_SOCKETS(
            "scopes for WebSocket handlers",
            stops("with a WebSocket endpoint"),
            field(
                    "org.springframework.web.socket.server.support.WebSocketHttpRequestHandler",
                    "wsHandler",
                    Object.class)),
    SOCK_JS(
            "scopes for SockJS handlers",
            stops("with a SockJS endpoint"),
            field(
                    "org.springframework.web.socket.sockjs.support.SockJsHttpRequestHandler",
                    "webSocketHandler",
                    Object.class)),
    STOMP(
            "scopes and @Inject parameters for STOMP handlers",
            stops("with such a handler"),
            field(Owner.STOMP, "clientInboundChannel", Object.class),
            field(Owner.STOMP, "handlerMethods", Map.class)),
    GRAPHQL_PARAMETERS(
            "the @Inject parameters of GraphQL handlers",
            stops("with such a parameter"),
            field(
                    Owner.GRAPHQL + "data.method.annotation.support.AnnotatedControllerDetectionSupport",
                    "argumentResolvers",
                    Object.class),
            field(
                    Owner.GRAPHQL + "data.method.HandlerMethodArgumentResolverComposite",
                    "argumentResolvers",
                    List.class)),
    /** The loader of a controller's method is also taken to be a lambda that captures the handler method. */
    GRAPHQL_BATCH_PARAMETERS(
            "the @Inject parameters of @BatchMapping methods",
            stops("with such a parameter"),
            field(Owner.BATCH_METHOD, "executor", Object.class),
            field(Owner.BATCH_METHOD, "invokeAsync", boolean.class),
            field(Owner.BATCH_LOADERS, "loaders", List.class),
            field(Owner.BATCH_LOADERS, "mappedLoaders", List.class),
            field(Owner.BATCH_LOADERS + "$ReactorBatchLoader", "loader", Object.class),
            field(Owner.BATCH_LOADERS + "$ReactorMappedBatchLoader", "loader", Object.class)),

    /** The getters of the interceptors are public from Spring Kafka 4.0 on. */
    KAFKA(
            "scopes for Kafka listeners",
            stops("with such a listener"),
            field(
                    "org.springframework.kafka.annotation.KafkaListenerAnnotationBeanPostProcessor",
                    "endpointRegistry",
                    Object.class),
            method("org.springframework.kafka.config.MethodKafkaListenerEndpoint", "getMessageHandlerMethodFactory"),
            method("org.springframework.kafka.listener.AbstractMessageListenerContainer", "getRecordInterceptor"),
            method("org.springframework.kafka.listener.AbstractMessageListenerContainer", "getBatchInterceptor")),
    RABBIT(
            "scopes for RabbitMQ listeners",
            stops("with such a listener"),
            field(
                    Owner.RABBIT + "annotation.RabbitListenerAnnotationBeanPostProcessor",
                    "endpointRegistry",
                    Object.class),
            method(Owner.RABBIT + "listener.MethodRabbitListenerEndpoint", "getMessageHandlerMethodFactory"),
            method(Owner.RABBIT + "listener.AbstractMessageListenerContainer", "getAdviceChain")),
    JMS(
            "scopes for JMS listeners",
            stops("with such a listener"),
            field(
                    "org.springframework.jms.annotation.JmsListenerAnnotationBeanPostProcessor",
                    "endpointRegistry",
                    Object.class),
            field(
                    "org.springframework.jms.config.MethodJmsListenerEndpoint",
                    "messageHandlerMethodFactory",
                    Object.class)),
    LISTENER_PARAMETERS(
            "the @Inject parameters of message listeners, and listeners that suspend",
            stops("with such a listener"),
            field(Owner.LISTENER_METHOD, "resolvers", Object.class),
            method(Owner.LISTENER_METHOD, "doInvoke", Object[].class)),
    QUARTZ(
            "scopes for Quartz jobs",
            stops("with a local scheduler"),
            field("org.quartz.impl.StdScheduler", "sched", Object.class),
            field("org.quartz.core.QuartzScheduler", "resources", Object.class)),

    /** The names of the singletons that Spring registers for a test's bean overrides are not promised either. */
    TEST_SPIES(
            "recognising a spy on a service",
            stops("whose test context has both a service and a bean override"),
            field(
                    "org.springframework.test.context.bean.override.BeanOverrideRegistry",
                    "wrappingBeanOverrideHandlers",
                    Map.class)),
    /** Spring AOT names its generated injection steps after their kind, and passes them on as functions. */
    GENERATED_INJECTION(
            "injecting a member with both @Autowired and @Inject only once under Spring AOT",
            stops("with such a member, when its code is generated"));

    /** The long names, and those that several assumptions share. A member may be inherited from a superclass. */
    private static final class Owner {
        static final String FACTORY = "org.springframework.beans.factory.support.DefaultListableBeanFactory";
        static final String TRACKED_TASK = "org.springframework.scheduling.config.Task$OutcomeTrackingRunnable";
        static final String REACTIVE_TASK =
                "org.springframework.scheduling.annotation.ScheduledAnnotationReactiveSupport$SubscribingRunnable";
        static final String WEBFLUX = "org.springframework.web.reactive.result.method.annotation.";
        static final String STOMP =
                "org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler";
        static final String GRAPHQL = "org.springframework.graphql.";
        static final String BATCH_METHOD = GRAPHQL + "data.method.annotation.support.BatchLoaderHandlerMethod";
        static final String BATCH_LOADERS = GRAPHQL + "execution.DefaultBatchLoaderRegistry";
        static final String RABBIT = "org.springframework.amqp.rabbit.";
        static final String LISTENER_METHOD = "org.springframework.messaging.handler.invocation.InvocableHandlerMethod";
    }

    /** What happens without an entry, and the sentence that says so. */
    record Absence(boolean stops, String sentence) {}

    /** The result of the probes: the members, or else the first assumption that does not hold. */
    private record Probed(
            Members members,
            @Nullable Assumption failed,
            @Nullable Throwable cause) {}

    final Absence absence;
    final List<Assumption> assumptions;
    private final String feature;
    private volatile @Nullable Probed probed;
    private volatile List<Assumption> addedByTest = List.of();

    Reliance(String feature, Absence absence, Assumption... assumptions) {
        this.feature = feature;
        this.absence = absence;
        this.assumptions = List.of(assumptions);
    }

    private static Absence fallsBack(String instead) {
        return new Absence(false, "Instead " + instead + ", which is slower.");
    }

    private static Absence stops(String application) {
        return new Absence(
                true,
                "That stops an application " + application
                        + ". Use an AutoInject release that was tested with this Spring Boot.");
    }

    /** Returns whether every assumption holds. */
    public boolean isAvailable() {
        return probed().failed() == null;
    }

    /** Returns the entry's members, or throws if an assumption does not hold. */
    public Members require() {
        Probed result = probed();
        if (result.failed() != null) {
            throw broken(result.failed().description(), result.cause());
        }
        return result.members();
    }

    /** Throws if the entry is missing and the application needs it. {@code needed} is asked only then, so it may be slow. */
    public void requireIf(BooleanSupplier needed) {
        if (!isAvailable() && needed.getAsBoolean()) {
            require();
        }
    }

    /** Returns the error for a surprise that no probe showed. {@code expected} follows the words "AutoInject relies on". */
    public IllegalStateException broken(String expected) {
        return broken(expected, null);
    }

    IllegalStateException broken(String expected, @Nullable Throwable cause) {
        return new IllegalStateException(explain(expected), cause);
    }

    private String explain(String expected) {
        return "AutoInject relies on " + expected + ", which is not as expected with Spring "
                + SpringVersion.getVersion() + ". It serves " + feature + ". " + absence.sentence();
    }

    /** Returns whether the entry names this member of this class. Nothing is probed. */
    public boolean lists(String owner, String member) {
        return assumptions.stream().anyMatch(each -> owner.equals(each.owner()) && member.equals(each.member()));
    }

    /** Returns the names of the classes that the entries reflect on. Most are of optional libraries. */
    public static Stream<String> reflectedClasses() {
        return Stream.of(values())
                .flatMap(entry -> entry.assumptions.stream())
                .flatMap(assumption -> Stream.ofNullable(assumption.owner()))
                .distinct();
    }

    private Probed probed() {
        Probed known = probed;
        return known != null ? known : probeOnce();
    }

    private synchronized Probed probeOnce() {
        Probed result = probed;
        if (result == null) {
            result = probe();
            probed = result;
            if (result.failed() != null) {
                LogFactory.getLog(Reliance.class).debug(explain(result.failed().description()), result.cause());
            }
        }
        return result;
    }

    private Probed probe() {
        Members members = new Members(this);
        for (Assumption assumption :
                Stream.concat(addedByTest.stream(), assumptions.stream()).toList()) {
            try {
                if (!assumption.probe().holds(members)) {
                    return new Probed(members, assumption, null);
                }
            } catch (ReflectiveOperationException | RuntimeException | LinkageError failure) {
                return new Probed(members, assumption, failure);
            }
        }
        return new Probed(members, null, null);
    }

    /** For tests: forgets the result, and adds assumptions to the next probe. */
    synchronized void probeAgainWith(Assumption... added) {
        addedByTest = List.of(added);
        probed = null;
    }

    boolean wasProbed() {
        return probed != null;
    }
}
