package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Decorates;
import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Service;
import dev.autoinject.isolation.Holders.Holder;
import dev.autoinject.isolation.Holders.Who;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.context.support.SimpleThreadScope;

/** Every kind of holder, by every way to ask, at every moment, for every shape of service: Bob never sees Alice. */
class RoutesTest {
    @Service(name = "who", types = Who.class)
    static class Open implements Who {
        private final String name;

        Open(Login login) {
            name = login.user;
        }

        @Override
        public String name() {
            return name;
        }
    }

    @Service(name = "who", types = Who.class)
    static final class Final extends Open {
        Final(Login login) {
            super(login);
        }
    }

    @Service(name = "who", types = Who.class)
    record Recorded(String name) implements Who {
        @Inject
        Recorded(Login login) {
            this(login.user);
        }
    }

    @Decorates(Who.class)
    record Layer(Who inner) implements Who {
        @Override
        public String name() {
            return inner.name();
        }
    }

    @Aspect
    @EnableAspectJAutoProxy(proxyTargetClass = true)
    static class Advising {
        @Before("execution(* dev.autoinject.isolation.RoutesTest.Open.name())")
        void before() {}
    }

    enum Kind {
        SINGLETON(true),
        PRODUCT(true),
        CUSTOM_SCOPE(true),
        PROTOTYPE(false),
        CREATE_BEAN(false),
        INJECTOR_CREATE(false),
        INJECT_INTO(false);

        final boolean lasts;

        Kind(boolean lasts) {
            this.lasts = lasts;
        }
    }

    enum Moment {
        START_UP,
        REQUEST,
        SCOPED_CONSTRUCTOR,
        SCOPED_CALLBACK
    }

    record Route(Kind kind, Class<? extends Holder> way, Moment moment) {
        String bean() {
            return kind + "-" + way.getSimpleName() + "-" + moment;
        }

        /** A transient that is looked up shares its asker's lot, so either is right for it. */
        List<String> bobMaySee() {
            if (!Holders.LOOK_UPS.contains(way) || kind.lasts || moment == Moment.START_UP) {
                return List.of("bob");
            }
            return way == Holders.ByLookedUpTransient.class ? List.of("alice", "bob") : List.of("alice");
        }

        void define(GenericApplicationContext context) {
            switch (kind) {
                case SINGLETON -> context.registerBean(bean(), way, each -> each.setLazyInit(true));
                case PROTOTYPE -> context.registerBean(bean(), way, each -> each.setScope("prototype"));
                case CUSTOM_SCOPE -> context.registerBean(bean(), way, each -> each.setScope("thread"));
                case PRODUCT ->
                    context.registerBean(bean(), Product.class, () -> new Product(context.getBeanFactory(), way));
                default -> {}
            }
        }

        Holder make(ApplicationContext context) {
            return switch (kind) {
                case CREATE_BEAN -> context.getAutowireCapableBeanFactory().createBean(way);
                case INJECTOR_CREATE -> context.getBean(Injector.class).create(way);
                case INJECT_INTO -> context.getBean(Injector.class).injectInto(BeanUtils.instantiateClass(way));
                default -> context.getBean(bean(), Holder.class);
            };
        }
    }

    record Product(AutowireCapableBeanFactory factory, Class<? extends Holder> way) implements FactoryBean<Holder> {
        @Override
        public Holder getObject() {
            return factory.createBean(way);
        }

        @Override
        public Class<?> getObjectType() {
            return Holder.class;
        }
    }

    static class Errands {
        Runnable inConstructor = () -> {};
        Runnable inCallback = () -> {};
    }

    @Service
    static class Busy {
        private final Errands errands;

        Busy(Errands errands, Who who) {
            this.errands = errands;
            errands.inConstructor.run();
        }

        @PostConstruct
        void start() {
            errands.inCallback.run();
        }
    }

    static Stream<List<Class<?>>> shapes() {
        return Stream.of(
                List.of(Open.class),
                List.of(Final.class),
                List.of(Recorded.class),
                List.of(Open.class, Layer.class),
                List.of(Recorded.class, Layer.class),
                List.of(Open.class, Advising.class));
    }

    private static List<Route> routes() {
        List<Route> routes = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            Stream.concat(Holders.LOOK_UPS.stream(), Holders.OTHERS.stream())
                    .filter(way -> kind != Kind.INJECT_INTO
                            || way.getSimpleName().matches("Inject(?!Constructor).*|ByInjector|ByOurProvider"))
                    .forEach(way ->
                            Stream.of(Moment.values()).forEach(moment -> routes.add(new Route(kind, way, moment))));
        }
        Collections.shuffle(routes, new Random(11));
        return routes;
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void bobSeesHisOwnThroughWhatWasMadeForAlice(List<Class<?>> shape) {
        List<Route> routes = routes();
        Map<Route, Holder> holders = new HashMap<>();
        Login.wiring(Stream.concat(shape.stream(), Stream.of(Holders.Relay.class, Busy.class, Errands.class))
                        .toArray(Class<?>[]::new))
                .with(runner -> runner.withInitializer(initialized -> {
                    GenericApplicationContext context = (GenericApplicationContext) initialized;
                    context.getBeanFactory().registerScope("thread", new SimpleThreadScope());
                    routes.forEach(route -> route.define(context));
                    context.registerBean(
                            InitializingBean.class,
                            () -> () -> routes.stream()
                                    .filter(route -> route.moment == Moment.START_UP)
                                    .forEach(route -> holders.put(route, route.make(context))));
                }))
                .runOnce(app -> {
                    List<String> wrong = new ArrayList<>();
                    for (Route route : routes) {
                        String alice = Login.as("alice", app, () -> {
                            makeAtItsMoment(route, app, holders);
                            return holders.get(route).name();
                        });
                        String bob = Login.as("bob", app, holders.get(route)::name);
                        if (!alice.equals("alice") || !route.bobMaySee().contains(bob)) {
                            wrong.add(route.bean() + ": " + alice + ", " + bob);
                        }
                    }
                    assertThat(wrong).isEmpty();
                });
    }

    private static void makeAtItsMoment(Route route, Wiring.App app, Map<Route, Holder> holders) {
        Runnable make = () -> holders.put(route, route.make(app.context()));
        Errands errands = app.bean(Errands.class);
        errands.inConstructor = route.moment == Moment.SCOPED_CONSTRUCTOR ? make : () -> {};
        errands.inCallback = route.moment == Moment.SCOPED_CALLBACK ? make : () -> {};
        app.get(Busy.class);
        if (route.moment == Moment.REQUEST) {
            make.run();
        }
    }
}
