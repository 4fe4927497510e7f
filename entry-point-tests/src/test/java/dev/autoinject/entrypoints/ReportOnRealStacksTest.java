package dev.autoinject.entrypoints;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.autoinject.Inject;
import dev.autoinject.Injector;
import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.WiringProblem;
import dev.autoinject.entrypoints.support.App;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.BeansException;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.integration.annotation.ServiceActivator;
import org.springframework.integration.channel.DirectChannel;
import org.springframework.web.bind.annotation.RestController;

/** The report beside libraries whose beans once hid it, or that pass over a service. */
@ExtendWith(OutputCaptureExtension.class)
class ReportOnRealStacksTest {
    interface Stock {}

    interface Mailer {}

    @Service
    static class Shelf implements Stock {}

    @RestController
    record Till(Stock stock) {}

    @Service
    static class Signup {
        @Inject
        Mailer mailer;
    }

    @Test
    void theWholeReportAppearsBesideSpringdoc(CapturedOutput output) {
        assertThatThrownBy(() -> App.startOnly("springdoc", true, List.of(Till.class, Shelf.class, Signup.class)))
                .isInstanceOf(BeansException.class);
        assertThat(output.getAll().split("APPLICATION FAILED TO START")[1])
                .contains("AutoInject found 2 errors", "NOT_EXPOSED at", "MISSING_SERVICE at", "Signup.mailer")
                .doesNotContain("Consider defining");
    }

    @Service
    static class ScopedHandler {
        @ServiceActivator(inputChannel = "orders")
        public void handle(String order) {}
    }

    @Service(lifetime = Lifetime.SINGLETON)
    static class SharedHandler {
        @ServiceActivator(inputChannel = "refunds")
        public void handle(String refund) {}
    }

    @Test
    void onlyTheEndpointThatIsNeverSubscribedIsWarnedOf() {
        List<Class<?>> classes = List.of(ScopedHandler.class, SharedHandler.class);
        try (App app = App.startOnly("integration,springdoc", true, classes)) {
            assertThat(app.context().getBean("refunds", DirectChannel.class).getSubscriberCount())
                    .isOne();
            assertThat(app.context().containsBean("orders")).isFalse();
            assertThat(app.get(Injector.class).problems())
                    .singleElement()
                    .returns(WiringProblem.Code.LIFETIME_IGNORED, WiringProblem::code)
                    .returns(ScopedHandler.class.getName() + ".handle()", WiringProblem::location);
        }
    }
}
