package dev.autoinject.internal.integration.aot;

import dev.autoinject.Injector;
import dev.autoinject.internal.lifetime.SpringPipeline;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.resolution.PointDescriptor;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.util.ClassUtils;

/** The hints that every application needs, for what the library reaches by reflection in other libraries. */
final class InternalsHints implements RuntimeHintsRegistrar {
    private static final String SPRING = "org.springframework.";

    /** The classes whose members, or whose superclasses' members, are reached by name. Most are optional. */
    private static final List<String> REFLECTED = List.of(
            PointDescriptor.class.getName(),
            SpringPipeline.PERSISTENCE,
            SPRING + "beans.factory.support.DefaultListableBeanFactory",
            SPRING + "beans.factory.support.DefaultListableBeanFactory$StreamDependencyDescriptor",
            SPRING + "core.PropagationContextElement",
            SPRING + "aop.interceptor.AsyncExecutionInterceptor",
            SPRING + "core.task.SimpleAsyncTaskExecutor",
            SPRING + "scheduling.concurrent.ThreadPoolTaskExecutor",
            SPRING + "scheduling.annotation.AsyncAnnotationBeanPostProcessor",
            SPRING + "scheduling.annotation.ScheduledAnnotationBeanPostProcessor",
            SPRING + "scheduling.annotation.ScheduledAnnotationReactiveSupport$SubscribingRunnable",
            SPRING + "scheduling.config.Task$OutcomeTrackingRunnable",
            SPRING + "scheduling.support.ScheduledMethodRunnable",
            SPRING + "test.context.bean.override.BeanOverrideRegistry",
            SPRING + "web.method.HandlerMethod",
            SPRING + "web.method.ControllerAdviceBean",
            SPRING + "web.reactive.result.method.annotation.RequestMappingHandlerAdapter",
            SPRING + "web.reactive.result.method.annotation.ControllerMethodResolver",
            SPRING + "web.socket.server.support.WebSocketHttpRequestHandler",
            SPRING + "web.socket.sockjs.support.SockJsHttpRequestHandler",
            SPRING + "messaging.handler.invocation.InvocableHandlerMethod",
            SPRING + "messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler",
            SPRING + "graphql.data.method.HandlerMethodArgumentResolverComposite",
            SPRING + "graphql.data.method.annotation.support.AnnotatedControllerDetectionSupport",
            SPRING + "graphql.data.method.annotation.support.BatchLoaderHandlerMethod",
            SPRING + "graphql.execution.DefaultBatchLoaderRegistry",
            SPRING + "graphql.execution.DefaultBatchLoaderRegistry$ReactorBatchLoader",
            SPRING + "graphql.execution.DefaultBatchLoaderRegistry$ReactorMappedBatchLoader",
            "org.quartz.impl.StdScheduler",
            "org.quartz.core.QuartzScheduler",
            "org.springdoc.core.utils.SpringDocUtils");

    /** The interfaces that get a plain JDK proxy. */
    private static final List<String> PROXIED =
            List.of(Injector.class.getName(), "jakarta.servlet.http.HttpServletRequest");

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        present(REFLECTED, loader)
                .flatMap(type -> Hierarchy.of(type).stream())
                .filter(type -> !Hierarchy.isPlatform(type))
                .forEach(type -> registerMembers(type, hints));
        present(PROXIED, loader).forEach(type -> {
            hints.proxies().registerJdkProxy(type);
            hints.reflection().registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS);
        });
    }

    private static Stream<Class<?>> present(List<String> names, @Nullable ClassLoader loader) {
        return names.stream()
                .filter(name -> ClassUtils.isPresent(name, loader))
                .map(name -> ClassUtils.resolveClassName(name, loader));
    }

    static void registerMembers(Class<?> type, RuntimeHints hints) {
        hints.reflection()
                .registerType(
                        type,
                        MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                        MemberCategory.INVOKE_DECLARED_METHODS,
                        MemberCategory.DECLARED_FIELDS);
    }
}
