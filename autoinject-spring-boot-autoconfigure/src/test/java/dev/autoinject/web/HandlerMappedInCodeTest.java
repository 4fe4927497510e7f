package dev.autoinject.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.autoinject.Inject;
import dev.autoinject.support.TestApp;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.ResponseBody;

/** A handler that is no bean is the application's only use of the library, and start-up cannot see it. */
class HandlerMappedInCodeTest {
    public record Account(String name) {}

    static class Accounts {
        @Bean
        Account account() {
            return new Account("the bean");
        }
    }

    static class Handler {
        @ResponseBody
        String who(@Inject Account account) {
            return account.name();
        }
    }

    private static final Method WHO = ReflectionUtils.findMethod(Handler.class, "who", Account.class);

    @Test
    void springMvcBindsNoRequestDataToItsInjectParameter() throws Exception {
        try (TestApp app = TestApp.start(WebApplicationType.SERVLET, List.of(), Accounts.class)) {
            var mapping =
                    app.bean(org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping.class);
            mapping.registerMapping(
                    org.springframework.web.servlet.mvc.method.RequestMappingInfo.paths("/who")
                            .options(mapping.getBuilderConfiguration())
                            .build(),
                    new Handler(),
                    WHO);
            assertThat(app.get("/who?name=client")).isEqualTo("the bean");
        }
    }

    @Test
    void norDoesWebFlux() throws Exception {
        try (TestApp app =
                TestApp.start(WebApplicationType.REACTIVE, List.of(), WebFluxTest.OnNetty.class, Accounts.class)) {
            app.bean(org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerMapping.class)
                    .registerMapping(
                            org.springframework.web.reactive.result.method.RequestMappingInfo.paths("/who")
                                    .build(),
                            new Handler(),
                            WHO);
            assertThat(app.get("/who?name=client")).isEqualTo("the bean");
        }
    }
}
