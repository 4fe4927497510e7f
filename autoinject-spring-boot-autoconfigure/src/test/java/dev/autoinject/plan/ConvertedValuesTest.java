package dev.autoinject.plan;

import static dev.autoinject.plan.BothPaths.journalOf;
import static dev.autoinject.plan.BothPaths.note;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.autoinject.Lifetime;
import dev.autoinject.Service;
import dev.autoinject.support.Wiring;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.core.env.MapPropertySource;
import org.springframework.format.annotation.NumberFormat;

/** The same text need not convert to the same value for each instance. */
class ConvertedValuesTest {
    @Service(lifetime = Lifetime.SCOPED)
    static class Priced {
        @Value("${price}")
        @NumberFormat
        BigDecimal price;
    }

    @Service(lifetime = Lifetime.SCOPED)
    static class Limited {
        @Value("${limit}")
        int limit;
    }

    private static Wiring converting(Class<?> service) {
        return Wiring.of(service)
                .properties("price=1.500", "limit=7")
                .with(runner -> runner.withInitializer(
                        context -> context.getBeanFactory().setConversionService(new ApplicationConversionService())));
    }

    @Test
    void eachScopeReadsANumberInItsOwnLocale() {
        assertThat(journalOf(converting(Priced.class), app -> {
                    try {
                        for (Locale locale : List.of(Locale.US, Locale.GERMANY)) {
                            LocaleContextHolder.setLocale(locale);
                            note(app, Priced.class, each -> each.price);
                        }
                    } finally {
                        LocaleContextHolder.resetLocaleContext();
                    }
                }))
                .containsOnly("1.500", "1500");
    }

    @Test
    void anApplicationsConverterIsAskedForEachInstance() {
        assertThat(journalOf(converting(Limited.class), app -> {
                    note(app, Limited.class, each -> each.limit);
                    AtomicInteger extra = new AtomicInteger();
                    ((ApplicationConversionService) BothPaths.beanFactory(app).getConversionService())
                            .addConverter(
                                    String.class,
                                    Integer.class,
                                    text -> Integer.parseInt(text) + extra.incrementAndGet());
                    note(app, Limited.class, each -> each.limit);
                }))
                .endsWith("7", "8", "9", "10", "11", "12");
    }

    @Test
    void aValueThatNoLongerConvertsIsReportedWithItsMember() {
        converting(Limited.class).run(app -> {
            note(app, Limited.class, each -> each.limit);
            app.context()
                    .getEnvironment()
                    .getPropertySources()
                    .addFirst(new MapPropertySource("bad", Map.of("limit", "many")));
            assertThat(catchThrowable(() -> app.inScope(() -> app.get(Limited.class))))
                    .hasMessageContainingAll("field 'limit'", "many");
        });
    }

    public static class Doubling extends java.beans.PropertyEditorSupport {
        @Override
        public void setAsText(String text) {
            setValue(2 * Integer.parseInt(text));
        }
    }

    @Test
    void aCustomEditorComesBeforeTheConversionService() {
        assertThat(journalOf(converting(Limited.class), app -> {
                    note(app, Limited.class, each -> each.limit);
                    BothPaths.beanFactory(app).registerCustomEditor(int.class, Doubling.class);
                    note(app, Limited.class, each -> each.limit);
                }))
                .containsOnly("7", "14");
    }
}
