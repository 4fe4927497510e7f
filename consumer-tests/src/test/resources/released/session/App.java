package session;

import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.autoproxy.InfrastructureAdvisorAutoProxyCreator;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpSession;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.SessionScope;
import session.Pages.Page;

/**
 * {@code write DIRECTORY} stores one HTTP session for each page, and {@code read DIRECTORY} goes on with each. It is a
 * program for version 0.2.0, which must not be changed to suit a later one.
 */
public final class App {
    private static final List<Class<?>> PAGES = Stream.of(Pages.class.getDeclaredClasses())
            .filter(type -> !Modifier.isAbstract(type.getModifiers()))
            .toList();

    private static Class<?> page;

    private final ConfigurableApplicationContext context;

    private App(ConfigurableApplicationContext context) {
        this.context = context;
    }

    @EnableAutoConfiguration
    static class Root {
        /** What applies {@code @Transactional}, here with interface proxies, which any JVM can read. */
        @Bean
        static InfrastructureAdvisorAutoProxyCreator proxyCreator() {
            return new InfrastructureAdvisorAutoProxyCreator();
        }

        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static Advisor upperCase() {
            NameMatchMethodPointcutAdvisor advisor =
                    new NameMatchMethodPointcutAdvisor((MethodInterceptor & Serializable)
                            call -> call.proceed().toString().toUpperCase(Locale.ROOT));
            advisor.setMappedName("shout");
            return advisor;
        }
    }

    public static void main(String[] arguments) throws IOException {
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Root.class)
                .sources(PAGES.toArray(Class<?>[]::new))
                .initializers(each -> each.getBeanFactory().registerScope("session", new SessionScope()))
                .run("--autoinject.discover-libraries=true", "--spring.aop.auto=false")) {
            App app = new App(context);
            for (Class<?> each : PAGES) {
                page = each;
                Path file = Path.of(arguments[1], each.getSimpleName() + ".ser");
                if (arguments[0].equals("write")) {
                    app.write(file);
                } else {
                    app.read(file);
                }
            }
        }
    }

    private void write(Path file) throws IOException {
        // A service's first instances come from Spring's pipeline, and hold less of the library than later ones.
        for (int i = 0; i < 5; i++) {
            request(new MockHttpSession(), () -> bean().open());
        }
        MockHttpSession session = new MockHttpSession();
        request(session, () -> bean().open());
        Streams.write(session.serializeState(), file);
    }

    /** The first request uses the page twice, and the second shows that each request has its own scoped services. */
    private void read(Path file) {
        try {
            MockHttpSession session = new MockHttpSession();
            session.deserializeState(Streams.read(file));
            request(session, () -> report(bean().resume() + "; " + bean().resume()));
            request(session, () -> report(bean().resume()));
            session.invalidate();
        } catch (IOException | ClassNotFoundException | RuntimeException failure) {
            report(failure.toString());
            failure.printStackTrace();
        }
    }

    private Page bean() {
        return (Page) context.getBean(page);
    }

    private void request(MockHttpSession session, Runnable work) {
        MockHttpServletRequest request = new MockHttpServletRequest();
        request.setSession(session);
        RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(request));
        try (ServiceScope scope = context.getBean(Injector.class).openScope()) {
            work.run();
        } finally {
            RequestContextHolder.resetRequestAttributes();
        }
    }

    static void report(String result) {
        System.out.println("RESULT " + page.getSimpleName() + ": " + result);
    }
}
