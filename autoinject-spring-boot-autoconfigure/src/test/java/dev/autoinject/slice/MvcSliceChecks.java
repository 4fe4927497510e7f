package dev.autoinject.slice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.autoinject.Inject;
import dev.autoinject.internal.container.Container;
import dev.autoinject.library.LibraryService;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;

/** Runs as a {@code @WebMvcTest}. */
@Import(Site.Counter.class)
@DirtiesContext
abstract class MvcSliceChecks {
    @MockitoBean
    private Site.Greeter greeter;

    @Inject
    private MockMvc mvc;

    @Inject
    private ApplicationContext context;

    @Test
    void theControllerIsInjectedAndEachRequestHasAScope() throws Exception {
        org.mockito.Mockito.when(greeter.greet()).thenReturn("mocked");
        for (int request = 0; request < 2; request++) {
            assertThat(mvc.perform(get("/")).andReturn().getResponse().getContentAsString())
                    .isEqualTo("mocked 1 2");
        }
        assertThat(context.getBean(Container.class).scopes().openCount()).isOne();
    }

    @Test
    void theSliceDoesNotLoadEveryService() {
        assertThat(context.getBeanNamesForType(Unwanted.class)).isEmpty();
        assertThat(context.getBeanNamesForType(LibraryService.class)).isEmpty();
    }
}
