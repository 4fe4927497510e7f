package dev.autoinject.guides;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.ServiceScope;
import dev.autoinject.support.TestApp;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.hibernate.annotations.TenantId;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** The guide's filters, login and Hibernate resolver, in a web server with open-in-view. */
class TenantRequestsTest {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static TestApp app;

    static class Security {
        @Bean
        AuthenticationManager authentication() {
            return new ProviderManager(
                    new DaoAuthenticationProvider(new InMemoryUserDetailsManager(user("user_1"), user("user_2"))));
        }

        private static UserDetails user(String name) {
            return User.withUsername(name)
                    .password("{noop}secret")
                    .roles("USER")
                    .build();
        }
    }

    /** Stands in for Spring Security's filter chain, at the order that Boot gives the chain. */
    @Order(-100)
    static class Authenticating extends OncePerRequestFilter {
        @Inject
        private AuthenticationManager authentication;

        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            String name = request.getParameter("as");
            SecurityContextHolder.getContext()
                    .setAuthentication(
                            name == null
                                    ? new AnonymousAuthenticationToken(
                                            "key",
                                            "anonymousUser",
                                            AuthorityUtils.createAuthorityList("ROLE_ANONYMOUS"))
                                    : authentication.authenticate(
                                            UsernamePasswordAuthenticationToken.unauthenticated(name, "secret")));
            try {
                chain.doFilter(request, response);
            } finally {
                SecurityContextHolder.clearContext();
            }
        }
    }

    @Entity(name = "Invoice")
    static class Invoice {
        @Id
        String title = "";

        @TenantId
        @Nullable
        String tenant;
    }

    @EnableTransactionManagement(proxyTargetClass = true)
    static class SharedTables {
        @Bean
        LocalContainerEntityManagerFactoryBean entityManagerFactory(Databases databases, TenantResolver resolver) {
            var factory = new LocalContainerEntityManagerFactoryBean();
            factory.setDataSource(databases.master);
            factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
            factory.setManagedTypes(PersistenceManagedTypes.of(Invoice.class.getName()));
            factory.setJpaPropertyMap(
                    Map.of("hibernate.tenant_identifier_resolver", resolver, "hibernate.hbm2ddl.auto", "create"));
            return factory;
        }

        @Bean
        PlatformTransactionManager transactionManager(EntityManagerFactory factory) {
            return new JpaTransactionManager(factory);
        }

        /** What {@code spring.jpa.open-in-view} registers. */
        @Bean
        WebMvcConfigurer openInView(EntityManagerFactory factory) {
            var interceptor = new OpenEntityManagerInViewInterceptor();
            interceptor.setEntityManagerFactory(factory);
            return new WebMvcConfigurer() {
                @Override
                public void addInterceptors(InterceptorRegistry registry) {
                    registry.addWebRequestInterceptor(interceptor);
                }
            };
        }
    }

    @RestController
    static class Pages {
        @Inject
        private Injector injector;

        @PersistenceContext
        private EntityManager entities;

        @PostMapping("/greeting")
        String greet(@Inject Greeting greeting) {
            return greeting.text();
        }

        @PostMapping("/invoices")
        @Transactional
        public List<String> add(@RequestParam String title) {
            Invoice invoice = new Invoice();
            invoice.title = title;
            entities.persist(invoice);
            return titles();
        }

        List<String> titles() {
            return entities.createQuery("select title from Invoice order by title", String.class)
                    .getResultList();
        }

        @PostMapping("/switch")
        String switchTenant() {
            try (ServiceScope scope = injector.openScope(Tenants.SOUTH)) {
                return "switched";
            }
        }
    }

    @RestControllerAdvice
    static class Refusals {
        @ExceptionHandler({IllegalStateException.class, AuthenticationException.class})
        String refused(RuntimeException refusal) {
            return "refused: " + refusal.getMessage();
        }
    }

    @BeforeAll
    static void start() {
        app = TestApp.start(
                WebApplicationType.SERVLET,
                List.of(),
                Tenants.class,
                TenantFilter.class,
                UserFilter.class,
                Greeting.class,
                LoginController.class,
                Security.class,
                Authenticating.class,
                Databases.class,
                TenantResolver.class,
                SharedTables.class,
                Pages.class,
                Refusals.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static HttpResponse<String> post(@Nullable String tenant, String path) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + app.port() + path))
                .POST(HttpRequest.BodyPublishers.noBody());
        if (tenant != null) {
            request.header("X-Tenant", tenant);
        }
        return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void aServiceGetsTheHeadersTenantAndTheAuthenticatedUser() throws Exception {
        assertThat(post("north", "/greeting?as=user_1").body()).isEqualTo("Hello, user_1 of north");
        assertThat(post("south", "/greeting").body()).isEqualTo("Hello, guest of south");
    }

    @Test
    void aMissingOrUnknownTenantIsRefused() throws Exception {
        assertThat(post(null, "/greeting").statusCode()).isEqualTo(400);
        assertThat(post("west", "/greeting").statusCode()).isEqualTo(400);
    }

    @Test
    void aLoginReplacesTheUserAndKeepsTheTenant() throws Exception {
        assertThat(post("north", "/login?name=user_2&password=secret").body()).isEqualTo("Hello, user_2 of north");
        assertThat(post("south", "/login?as=user_1&name=user_2&password=secret").body())
                .isEqualTo("Hello, user_2 of south");
        assertThat(post("north", "/login?name=user_2&password=wrong").body()).startsWith("refused");
    }

    @Test
    void hibernateShowsEachTenantOnlyItsOwnRows() throws Exception {
        assertThat(post("north", "/invoices?title=a").body()).isEqualTo("[\"a\"]");
        assertThat(post("south", "/invoices?title=b").body()).isEqualTo("[\"b\"]");
        assertThat(post("north", "/invoices?title=c").body()).isEqualTo("[\"a\",\"c\"]");
        assertThat(app.bean(Pages.class).add("d")).as("without a tenant").containsExactly("d");
        assertThat(JdbcClient.create(app.bean(Databases.class).master)
                        .sql("select title || ' ' || tenant from Invoice")
                        .query(String.class)
                        .list())
                .containsExactlyInAnyOrder("a north", "b south", "c north", "d (none)");
    }

    @Test
    void changingTheTenantInAHandlerIsRefusedAndTheMessageNamesOpenInView() throws Exception {
        assertThat(post("north", "/switch").body()).startsWith("refused").contains("open-in-view", "in a filter");
    }
}
