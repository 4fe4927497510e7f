package dev.autoinject.internal.container;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.resolution.CandidateResolver;
import dev.autoinject.internal.resolution.Resolution;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;

/** The steps that follow the context's own: before its singletons are made, after that, and at shutdown. */
public final class ContainerLifecycle
        implements BeanFactoryInitializer<ListableBeanFactory>,
                SmartInitializingSingleton,
                SmartLifecycle,
                ApplicationListener<ContextClosedEvent> {

    private final Container container;
    private final Resolution resolution;
    private final ShutdownTrigger shutdown;
    private volatile boolean running;

    public ContainerLifecycle(Container container) {
        this.container = container;
        this.resolution = container.resolution();
        this.shutdown = new ShutdownTrigger(resolution, container.scopes());
    }

    /** Service sources are beans, so this is the first moment at which validation can ask them. */
    @Override
    public void initialize(ListableBeanFactory beanFactory) {
        if (!container.gateway().isInUse()) {
            return;
        }
        container.hooks().verify();
        shutdown.verify();
        if (resolution.resolver().hasSources()) {
            container.validator().validate(CandidateResolver.Knowledge.SOURCES);
            LateValidation.start(resolution, container.validator());
        }
    }

    @Override
    public void afterSingletonsInstantiated() {
        LateValidation.stop(resolution.beanFactory());
        container.validator().finish();
        // Now rather than with some request's first instance, so that static code can rely on them. The other
        // modes must start whatever is missing.
        if (container.settings().getValidation() == Settings.Validation.FAIL) {
            resolution.catalog().services().stream()
                    .filter(service -> service.lifetime() != Lifetime.SINGLETON)
                    .forEach(service -> container
                            .members()
                            .statics()
                            .inject(resolution.models().of(service.type())));
        }
        resolution.resolver().settle();
        container.plans().start();
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void onApplicationEvent(ContextClosedEvent event) {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        if (event.getApplicationContext() instanceof ConfigurableApplicationContext context
                && context.getBeanFactory() == beanFactory
                && container.gateway().isInUse()) {
            shutdown.goFirst();
        }
    }

    @Override
    public void start() {
        running = true;
    }

    /** It stops last, and the others' stopping may have created lazy singletons. */
    @Override
    public void stop() {
        running = false;
        if (shutdown.isExpected()) {
            shutdown.goFirst();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public int getPhase() {
        return Integer.MIN_VALUE;
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }
}
