package dev.autoinject.internal.integration.aot;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.container.Container;
import dev.autoinject.internal.container.Settings;
import dev.autoinject.internal.injection.FactoryInterfaces;
import dev.autoinject.internal.lifetime.RuntimeRegistry;
import dev.autoinject.internal.model.ClassModel;
import dev.autoinject.internal.model.Decorator;
import dev.autoinject.internal.model.Hierarchy;
import dev.autoinject.internal.model.InjectedMember;
import dev.autoinject.internal.model.InjectionPoint;
import dev.autoinject.internal.model.ServiceDefinition;
import dev.autoinject.internal.model.Shape;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.validation.Graph;
import dev.autoinject.internal.validation.Node;
import java.lang.reflect.Field;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.EmptyTargetSource;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.support.ClassHintUtils;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindableRuntimeHintsRegistrar;

/** Validates the graph, generates the proxy classes, and registers what the library reflects on. */
final class HintsAotProcessor implements BeanFactoryInitializationAotProcessor {
    @Override
    public @Nullable BeanFactoryInitializationAotContribution processAheadOfTime(
            ConfigurableListableBeanFactory beanFactory) {
        if (!(beanFactory.getSingleton(Container.NAME) instanceof Container container)) {
            return null;
        }
        Resolution resolution = container.resolution();
        try {
            boolean inUse = container.gateway().isInUse();
            if (inUse && resolution.resolver().hasSources()) {
                container.validator().validate(CandidateResolver.Knowledge.DEFINITIONS);
            }
            Collection<Node> nodes = inUse
                    ? Graph.of(resolution, CandidateResolver.Knowledge.DEFINITIONS)
                            .nodes()
                    : List.of();
            return (generation, code) -> {
                RuntimeHints hints = generation.getRuntimeHints();
                new InternalsHints().registerHints(hints, beanFactory.getBeanClassLoader());
                BindableRuntimeHintsRegistrar.forTypes(Settings.class).registerHints(hints);
                nodes.stream()
                        .filter(Node::isChecked)
                        .forEach(node -> register(node, resolution, container.runtimes(), hints));
                nodes.stream()
                        .map(node ->
                                resolution.catalog().factoryNamed(node.bean().name()))
                        .filter(Objects::nonNull)
                        .forEach(factory -> registerFactory(factory, hints));
            };
        } finally {
            // This context is never started, so nothing else would let go of it.
            container.close();
        }
    }

    private static void register(Node node, Resolution resolution, RuntimeRegistry runtimes, RuntimeHints hints) {
        for (Class<?> type : Hierarchy.supertypes(node.bean().type())) {
            if (!Hierarchy.isPlatform(type) && !type.isHidden()) {
                InternalsHints.registerMembers(type, hints);
            }
        }
        ClassModel model = resolution.models().of(node.bean().type());
        Stream.concat(model.members().stream(), model.statics().stream())
                .map(InjectedMember::member)
                .filter(Field.class::isInstance)
                .forEach(field -> hints.reflection().registerField((Field) field));
        resolution
                .dependencies()
                .read(node.bean(), CandidateResolver.Knowledge.DEFINITIONS, point -> true)
                .forEach(dependency -> registerProxies(dependency.point(), hints));
        ServiceDefinition service = node.bean().service();
        if (service != null && service.per() != null) {
            registerValue(service.per(), hints);
        }
        if (service == null || service.type().isHidden()) {
            return;
        }
        // A proxy or a view reads the public fields on behalf of expressions and templates.
        Stream.of(service.type().getFields()).forEach(hints.reflection()::registerField);
        boolean calledBySpring = service.lifetime() == Lifetime.TRANSIENT
                && !resolution.models().proxyOf(service.type()).registered().isEmpty();
        if ((service.lifetime() == Lifetime.SCOPED || calledBySpring)
                && resolution.diagnoses().obstacleTo(service, Object.class) == null) {
            InternalsHints.registerMembers(runtimes.of(service).proxyClass().type(), hints);
        }
        List<Decorator> decorators = resolution.catalog().decoratorsOf(service);
        if (!decorators.isEmpty() && Decorator.needView(service, decorators, resolution.models())) {
            InternalsHints.registerMembers(runtimes.of(service).view().type(), hints);
        }
    }

    /** The value of a per-value singleton is checked for an {@code equals} of its own, which must not seem to be missing. */
    private static void registerValue(Class<?> type, RuntimeHints hints) {
        Hierarchy.supertypes(type).stream()
                .filter(each -> !Hierarchy.isPlatform(each))
                .forEach(each -> hints.reflection().registerType(each, MemberCategory.INVOKE_DECLARED_METHODS));
        if (type.isSealed()) {
            Stream.of(type.getPermittedSubclasses()).forEach(each -> registerValue(each, hints));
        }
    }

    private static void registerFactory(Class<?> factory, RuntimeHints hints) {
        hints.proxies().registerJdkProxy(FactoryInterfaces.of(factory));
        Hierarchy.supertypes(factory)
                .forEach(type -> hints.reflection().registerType(type, MemberCategory.INVOKE_PUBLIC_METHODS));
    }

    private static void registerProxies(InjectionPoint point, RuntimeHints hints) {
        if (point.core().shape() == Shape.BROADCAST) {
            hints.proxies().registerJdkProxy(point.element().toClass());
            hints.reflection().registerType(point.element().toClass(), MemberCategory.INVOKE_PUBLIC_METHODS);
        }
        if (point.shape() == Shape.LAZY) {
            ProxyFactory factory = new ProxyFactory();
            Class<?> type = point.type().toClass();
            // Not static, like the target at run time: the generated class depends on that.
            factory.setTargetSource(EmptyTargetSource.forClass(type, false));
            if (type.isInterface()) {
                factory.addInterface(type);
            }
            ClassHintUtils.registerProxyIfNecessary(factory.getProxyClass(type.getClassLoader()), hints);
        }
    }
}
