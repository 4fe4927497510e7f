package dev.autoinject.isolation;

import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.ScopeValue;
import dev.autoinject.Service;
import dev.autoinject.isolation.Holders.Holder;
import dev.autoinject.isolation.RoutesTest.Product;
import dev.autoinject.isolation.ValueHolders.Tenant;
import java.lang.invoke.MethodHandles;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.dynamic.scaffold.subclass.ConstructorStrategy;
import org.springframework.beans.BeanUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.support.GenericApplicationContext;

/** One kind of holder, which asks in one way for something of a tenant's, and is made at one moment. */
record ValueRoute(Kind kind, Class<? extends Holder> way, Moment moment) {
    private static final Map<String, Class<?>> SERVICES = new ConcurrentHashMap<>();

    /** All tenants are in one region, so they share the singletons per region. */
    @ScopeValue
    record Region(String id) {}

    @Service
    private interface Scoped {}

    @Service(lifetime = Lifetime.TRANSIENT)
    private interface Transient {}

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    private interface PerTenant {}

    @Service(lifetime = Lifetime.SINGLETON, per = Region.class)
    private interface PerRegion {}

    /** Who uses one instance of a holder. */
    enum Sharing {
        /** Each tenant reaches an instance of its own. */
        ONE_TENANT,
        /** The container gives the same instance to all tenants. */
        ALL_TENANTS,
        /** Whoever asked for it decides, and here hands it on to the next tenant. */
        UP_TO_CALLER
    }

    enum Kind {
        SINGLETON(Sharing.ALL_TENANTS, null),
        PRODUCT(Sharing.ALL_TENANTS, null),
        CUSTOM_SCOPE(Sharing.ALL_TENANTS, null),
        SESSION(Sharing.ALL_TENANTS, null),
        PER_REGION(Sharing.ALL_TENANTS, PerRegion.class),
        PER_TENANT(Sharing.ONE_TENANT, PerTenant.class),
        SCOPED(Sharing.ONE_TENANT, Scoped.class),
        TRANSIENT_BY_GET_BEAN(Sharing.UP_TO_CALLER, Transient.class),
        PROTOTYPE(Sharing.UP_TO_CALLER, null),
        CREATE_BEAN(Sharing.UP_TO_CALLER, null),
        INJECTOR_CREATE(Sharing.UP_TO_CALLER, null),
        INJECT_INTO(Sharing.UP_TO_CALLER, null);

        final Sharing sharing;
        private final Class<?> annotatedLike;

        Kind(Sharing sharing, Class<?> annotatedLike) {
            this.sharing = sharing;
            this.annotatedLike = annotatedLike;
        }
    }

    enum Moment {
        START_UP(false),
        REQUEST(true),
        SCOPED_CONSTRUCTOR(true),
        SCOPED_CALLBACK(true),
        PER_TENANT_CONSTRUCTOR(true),
        PER_TENANT_CALLBACK(true),
        PER_REGION_CONSTRUCTOR(false),
        LAZY_SINGLETON_CONSTRUCTOR(false);

        /** Whether the code that runs then works for one tenant, and so may look up what is that tenant's. */
        final boolean seesTenant;

        Moment(boolean seesTenant) {
            this.seesTenant = seesTenant;
        }
    }

    /** Routes that differ only in the moment can share a definition, unless Spring keeps its instance. */
    String bean() {
        boolean kept = kind.sharing == Sharing.ALL_TENANTS && kind.annotatedLike == null;
        return kind + "_" + way.getSimpleName() + (kept ? "_" + moment : "");
    }

    boolean isPossible() {
        boolean needsContainer = way.getSimpleName().endsWith("Constructor")
                || !way.getSimpleName().matches("Inject.*|ProviderIn.*|.*By(Injector|OurProvider|NestedScope)");
        return kind != Kind.INJECT_INTO || !needsContainer;
    }

    void define(GenericApplicationContext context) {
        if (context.containsBeanDefinition(bean())) {
            return;
        }
        switch (kind) {
            case SINGLETON -> context.registerBean(bean(), way, each -> each.setLazyInit(true));
            case PROTOTYPE -> context.registerBean(bean(), way, each -> each.setScope("prototype"));
            case CUSTOM_SCOPE -> context.registerBean(bean(), way, each -> each.setScope("thread"));
            case SESSION -> context.registerBean(bean(), way, each -> each.setScope("session"));
            case PRODUCT ->
                context.registerBean(bean(), Product.class, () -> new Product(context.getBeanFactory(), way));
            case PER_REGION, PER_TENANT, SCOPED, TRANSIENT_BY_GET_BEAN ->
                new AnnotatedBeanDefinitionReader(context)
                        .registerBean(SERVICES.computeIfAbsent(bean(), name -> asService()), bean());
            default -> {}
        }
    }

    /** Only an annotation gives a service its {@code per}, so each way gets a subclass for each lifetime. */
    private Class<?> asService() {
        return new ByteBuddy()
                .subclass(way, ConstructorStrategy.Default.IMITATE_SUPER_CLASS.withInheritedAnnotations())
                .name(way.getPackageName() + "." + bean())
                .annotateType(kind.annotatedLike.getAnnotation(Service.class))
                .make()
                .load(way.getClassLoader(), ClassLoadingStrategy.UsingLookup.of(MethodHandles.lookup()))
                .getLoaded();
    }

    Holder make(ApplicationContext context) {
        return switch (kind) {
            case CREATE_BEAN -> context.getAutowireCapableBeanFactory().createBean(way);
            case INJECTOR_CREATE -> context.getBean(Injector.class).create(way);
            case INJECT_INTO -> context.getBean(Injector.class).injectInto(BeanUtils.instantiateClass(way));
            default -> context.getBean(bean(), Holder.class);
        };
    }

    @Override
    public String toString() {
        return kind + " " + way.getSimpleName() + " " + moment;
    }
}
