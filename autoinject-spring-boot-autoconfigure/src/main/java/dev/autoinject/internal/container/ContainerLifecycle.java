package dev.autoinject.internal.container;

import dev.autoinject.Lifetime;
import dev.autoinject.internal.resolution.Resolution;
import dev.autoinject.internal.resolution.Selector;
import java.util.concurrent.Executor;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;

/** The steps that follow the context's own: before its singletons are made, after that, and at shutdown. */
public final class ContainerLifecycle
        implements BeanFactoryInitializer<ListableBeanFactory>,
                SmartInitializingSingleton,
                ApplicationListener<ContextClosedEvent> {
    private static final String OPEN_SCOPES = "autoInjectOpenScopes";

    private final Container container;
    private final Resolution resolution;

    /** Creates a container's lifecycle. */
    public ContainerLifecycle(Container container) {
        this.container = container;
        this.resolution = container.resolution();
    }

    /** Service sources are beans, so this is the first moment at which validation can ask them. */
    @Override
    public void initialize(ListableBeanFactory beanFactory) {
        container.hooks().verify();
        if (resolution.selector().hasSources()) {
            container.validator().validate(Selector.Knowledge.SOURCES);
        }
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (container.validator().hasOpenQuestions()) {
            container.validator().validate(Selector.Knowledge.EVERYTHING);
        }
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
        resolution.selector().settle();
        container.plans().start();
    }

    /** Has the open scopes ended after the executors, whose tasks may still use them, and before all other beans. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public void onApplicationEvent(ContextClosedEvent event) {
        DefaultListableBeanFactory beanFactory = resolution.beanFactory();
        if (event.getApplicationContext() instanceof ConfigurableApplicationContext context
                && context.getBeanFactory() == beanFactory) {
            beanFactory.registerDisposableBean(OPEN_SCOPES, container.scopes()::endAll);
            if (container.scopes().openCount() > 0) {
                for (String executor : beanFactory.getBeanNamesForType(Executor.class, false, false)) {
                    beanFactory.registerDependentBean(OPEN_SCOPES, executor);
                }
            }
        }
    }

    @Override
    public boolean supportsAsyncExecution() {
        return false;
    }
}
