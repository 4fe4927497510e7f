package dev.autoinject.isolation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.isolation.Holders.Holder;
import dev.autoinject.isolation.Holders.Who;
import dev.autoinject.isolation.RoutesTest.Errands;
import dev.autoinject.isolation.ValueHolders.Tenant;
import dev.autoinject.isolation.ValueRoute.Kind;
import dev.autoinject.isolation.ValueRoute.Moment;
import dev.autoinject.isolation.ValueRoute.Region;
import dev.autoinject.isolation.ValueRoute.Sharing;
import dev.autoinject.support.Wiring;
import jakarta.annotation.PostConstruct;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.context.support.SimpleThreadScope;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.SessionScope;

/**
 * Every kind of holder, by every way to ask, at every moment: tenant B gets its own value and its own per-value singleton,
 * or a refusal that says why. The start-up checks are off, so that what they would stop is seen to be refused at run time too.
 */
class ValueRoutesTest {
    private static final Tenant A = new Tenant("a");
    private static final Tenant B = new Tenant("b");
    private static final Region REGION = new Region("both");

    /** Each outcome is what A sees, and then what B sees through the same holder. */
    private static final String OWN = "a, b";

    private static final String HANDED_ON = "a, a";
    private static final String CAPTIVE = "captive, captive";
    private static final String NO_VALUE = "no value, no value";

    private final Map<ValueRoute, Supplier<String>> readers = new HashMap<>();

    @Service(name = "who", types = Who.class, lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class Pool implements Who {
        private final Tenant tenant;

        Pool(Tenant tenant) {
            this.tenant = tenant;
        }

        @Override
        public String name() {
            return tenant.id();
        }
    }

    static class Busy {
        private final Errands errands;

        Busy(Errands errands) {
            this.errands = errands;
            errands.inConstructor.run();
        }

        @PostConstruct
        void start() {
            errands.inCallback.run();
        }
    }

    @Service
    static class BusyScoped extends Busy {
        BusyScoped(Errands errands) {
            super(errands);
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Tenant.class)
    static class BusyPerTenant extends Busy {
        BusyPerTenant(Errands errands) {
            super(errands);
        }
    }

    @Service(lifetime = Lifetime.SINGLETON, per = Region.class)
    static class BusyPerRegion extends Busy {
        BusyPerRegion(Errands errands) {
            super(errands);
        }
    }

    /** One user works for both tenants, so they share a session. */
    @BeforeEach
    void beginSession() {
        RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(new MockHttpServletRequest()));
    }

    @AfterEach
    void endSession() {
        RequestContextHolder.resetRequestAttributes();
    }

    @Test
    void aValueReachesOnlyItsOwnTenant() {
        check(
                Stream.of(ValueHolders.PROVIDERS, ValueHolders.DIRECT, ValueHolders.LOOK_UPS),
                Wiring.of(ValueHolders.Carrier.class, ValueHolders.Asker.class),
                ValueRoutesTest::outcomesForValue);
    }

    private static List<String> outcomesForValue(ValueRoute route) {
        if (route.kind().sharing == Sharing.ONE_TENANT || ValueHolders.PROVIDERS.contains(route.way())) {
            return List.of(OWN);
        }
        if (ValueHolders.DIRECT.contains(route.way())) {
            return List.of(CAPTIVE);
        }
        if (route.way() == ValueHolders.ValueByLookedUpTransient.class) {
            return mayKeepLookUp(route) ? List.of(HANDED_ON, CAPTIVE) : List.of(NO_VALUE, CAPTIVE);
        }
        return mayKeepLookUp(route) ? List.of(HANDED_ON) : List.of(NO_VALUE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPerValueSingletonReachesOnlyItsOwnTenant(boolean decorated) {
        check(
                Stream.of(Holders.LOOK_UPS, Holders.OTHERS),
                decorated
                        ? Wiring.of(Pool.class, Holders.Relay.class, RoutesTest.Layer.class)
                        : Wiring.of(Pool.class, Holders.Relay.class),
                route -> Holders.LOOK_UPS.contains(route.way()) && mayKeepLookUp(route)
                        ? List.of(OWN, HANDED_ON)
                        : List.of(OWN));
    }

    /** A look-up gives the real thing to code that works for A. If that code hands it to B, the container has no say. */
    private static boolean mayKeepLookUp(ValueRoute route) {
        return route.kind().sharing == Sharing.UP_TO_CALLER && route.moment().seesTenant;
    }

    private void check(
            Stream<List<Class<? extends Holder>>> ways, Wiring wiring, Function<ValueRoute, List<String>> allowed) {
        List<ValueRoute> routes = routes(ways.flatMap(List::stream).toList());
        wiring.properties("autoinject.validation=off")
                .with(runner -> runner.withUserConfiguration(
                                Errands.class, BusyScoped.class, BusyPerTenant.class, BusyPerRegion.class)
                        .withInitializer(context -> define(routes, (GenericApplicationContext) context)))
                .runOnce(app -> {
                    List<String> wrong = new ArrayList<>();
                    for (ValueRoute route : routes) {
                        String outcome = follow(route, app);
                        if (!allowed.apply(route).contains(outcome)) {
                            wrong.add(route + ": " + outcome);
                        }
                    }
                    assertThat(wrong).isEmpty();
                });
    }

    private static List<ValueRoute> routes(List<Class<? extends Holder>> ways) {
        List<ValueRoute> routes = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            for (Moment moment : Moment.values()) {
                ways.forEach(way -> routes.add(new ValueRoute(kind, way, moment)));
            }
        }
        routes.removeIf(route -> !route.isPossible());
        Collections.shuffle(routes, new Random(11));
        return routes;
    }

    private void define(List<ValueRoute> routes, GenericApplicationContext context) {
        context.getBeanFactory().registerScope("thread", new SimpleThreadScope());
        context.getBeanFactory().registerScope("session", new SessionScope());
        routes.forEach(route -> route.define(context));
        routes.stream()
                .filter(route -> route.moment() == Moment.LAZY_SINGLETON_CONSTRUCTOR)
                .forEach(
                        route -> context.registerBean("maker of " + route, Busy.class, each -> each.setLazyInit(true)));
        context.registerBean(
                InitializingBean.class,
                () -> () -> routes.stream()
                        .filter(route -> route.moment() == Moment.START_UP)
                        .forEach(route -> make(route, context)));
    }

    private String follow(ValueRoute route, Wiring.App app) {
        String first = app.with(new Object[] {A, REGION}, () -> {
            makeAtItsMoment(route, app);
            return readers.get(route).get();
        });
        String second = app.with(new Object[] {B, REGION}, readers.get(route)::get);
        // The next route needs the per-value constructors to run again.
        Stream.of(A, B, REGION).forEach(app.injector()::evict);
        return first + ", " + second;
    }

    private void makeAtItsMoment(ValueRoute route, Wiring.App app) {
        Runnable make = () -> make(route, app.context());
        boolean inCallback = route.moment() == Moment.SCOPED_CALLBACK || route.moment() == Moment.PER_TENANT_CALLBACK;
        Errands errands = app.bean(Errands.class);
        errands.inConstructor = inCallback ? () -> {} : make;
        errands.inCallback = inCallback ? make : () -> {};
        Injector injector = app.injector();
        switch (route.moment()) {
            case REQUEST -> make.run();
            case SCOPED_CONSTRUCTOR, SCOPED_CALLBACK -> injector.get(BusyScoped.class);
            case PER_TENANT_CONSTRUCTOR, PER_TENANT_CALLBACK -> injector.get(BusyPerTenant.class);
            case PER_REGION_CONSTRUCTOR -> injector.get(BusyPerRegion.class);
            case LAZY_SINGLETON_CONSTRUCTOR -> app.context().getBean("maker of " + route);
            default -> {}
        }
    }

    private void make(ValueRoute route, ApplicationContext context) {
        try {
            Holder holder = route.make(context);
            Supplier<String> reader = () -> read(holder);
            readers.put(route, reader);
            // A proxy and a lazy point create their target on first use, so that must fall in this moment too.
            reader.get();
        } catch (RuntimeException failure) {
            readers.put(route, () -> refusalIn(failure));
        }
    }

    private static String read(Holder holder) {
        try {
            return holder.name();
        } catch (RuntimeException failure) {
            return refusalIn(failure);
        }
    }

    /** A refusal is clear if it names the value's type and a fix. Any other failure is returned as it is, and fits no outcome. */
    private static String refusalIn(RuntimeException failure) {
        String message = NestedExceptionUtils.getMostSpecificCause(failure).toString();
        if (message.contains("CAPTIVE_VALUE") && message.contains("ObjectProvider<Tenant>")) {
            return "captive";
        }
        return message.contains(Tenant.class.getName()) && message.contains("openScope") ? "no value" : message;
    }
}
