package dev.autoinject.kotlin

import dev.autoinject.InScope
import dev.autoinject.Inject
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.extension.ExtendWith
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.SpringBootVersion
import org.springframework.boot.WebApplicationType
import org.springframework.boot.test.system.CapturedOutput
import org.springframework.boot.test.system.OutputCaptureExtension
import org.springframework.context.ApplicationContext
import org.springframework.stereotype.Component
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RestController
import reactor.core.publisher.Hooks

@ExtendWith(OutputCaptureExtension::class)
class SuspendingHandlerTest {
    @Component
    class Apart {
        @InScope
        suspend fun pause() = withContext(Dispatchers.IO) { delay(20) }
    }

    @RestController
    class Handlers(private val visit: Visit, private val apart: Apart) {
        @GetMapping("/calling")
        suspend fun calling() = afterResuming(visit) { apart.pause() }

        @GetMapping("/field")
        suspend fun field() = afterResuming(visit)

        @GetMapping("/parameter")
        suspend fun parameter(@Inject own: Visit) = afterResuming(own)

        @InScope
        @GetMapping("/marked")
        suspend fun marked() = afterResuming(visit)

        private suspend fun afterResuming(seen: Visit, pause: suspend () -> Unit = { delay(20) }): String {
            val id = seen.id()
            pause()
            return runCatching { if (seen.id() == id && seen.closes() == 0) "kept" else "wrong" }.getOrDefault("lost")
        }
    }

    @AfterEach
    fun resetReactor() = Hooks.disableAutomaticContextPropagation()

    private fun ApplicationContext.get(path: String): String {
        val uri = URI("http://127.0.0.1:${environment.getProperty("local.server.port")}$path")
        return HttpClient.newHttpClient().send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString()).body()
    }

    @ParameterizedTest
    @ValueSource(strings = ["limited", "auto"])
    fun startUpWarnsExactlyWhenAHandlerLosesItsScope(propagation: String, output: CapturedOutput) {
        val property = "spring.reactor.context-propagation=$propagation"
        start(WebApplicationType.SERVLET, listOf(Handlers::class.java, Apart::class.java), property).use { app ->
            if (propagation == "auto" && !SpringBootVersion.getVersion().startsWith("3.")) {
                assertThat(output.all).doesNotContain("suspending handler")
                assertThat(listOf(app.get("/field"), app.get("/calling"))).containsOnly("kept")
            } else {
                assertThat(output.all).contains("suspending handler", "Handlers.field()").doesNotContain("marked()")
                assertThat(listOf(app.get("/field"), app.get("/calling"))).containsOnly("lost")
            }
            assertThat(listOf(app.get("/parameter"), app.get("/marked"))).containsOnly("kept")
            app.awaitNoOpenScope()
        }
    }
}
