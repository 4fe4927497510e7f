package dev.autoinject.kotlin

import dev.autoinject.InScope
import dev.autoinject.Injector
import dev.autoinject.Service
import jakarta.servlet.Filter
import jakarta.servlet.FilterChain
import jakarta.servlet.ServletRequest
import jakarta.servlet.ServletResponse
import java.net.URI
import java.net.http.HttpClient
import java.net.http.HttpRequest
import java.net.http.HttpResponse
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterAll
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestInstance
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.WebApplicationType
import org.springframework.stereotype.Component
import org.springframework.web.bind.annotation.ExceptionHandler
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RequestParam
import org.springframework.web.bind.annotation.RestController

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ScopeValuesTest {
    abstract class Calls(private val witness: TenantWitness) {
        @InScope
        open suspend fun given(tenant: Tenant?) = witness.acrossThreads()

        @InScope
        open suspend fun inherited() = witness.acrossThreads()

        @InScope
        open suspend fun nested(outer: Tenant, inner: suspend () -> String) = listOf(inner(), witness.acrossThreads())

        @InScope
        open fun stream(tenant: Tenant): Flow<String> = flow { emit(witness.acrossThreads()) }
    }

    @Component
    class SingletonCalls(witness: TenantWitness) : Calls(witness)

    @Service
    class ScopedCalls(witness: TenantWitness) : Calls(witness)

    @Service
    class Greeting(val tenant: Tenant?)

    @Component
    class Authentication(private val injector: Injector) : Filter {
        override fun doFilter(request: ServletRequest, response: ServletResponse, chain: FilterChain) {
            request.getParameter("given")?.let { injector.put(Tenant(it)) }
            chain.doFilter(request, response)
        }
    }

    @RestController
    class Handlers(private val witness: TenantWitness) {
        @GetMapping("/required")
        suspend fun required(tenant: Tenant): String {
            delay(1)
            return tenant.id
        }

        @GetMapping("/nullable")
        suspend fun nullable(tenant: Tenant?) = tenant?.id ?: "none"

        @InScope
        @GetMapping("/claimed")
        suspend fun claimed(@RequestParam claimed: Tenant?) = witness.acrossThreads()

        @ExceptionHandler
        fun refused(failure: IllegalStateException) = "refused: ${failure.message}"
    }

    private val acme = Tenant("acme")
    private val app =
        start(
            WebApplicationType.SERVLET,
            tenantFixtures +
                listOf(SingletonCalls::class, ScopedCalls::class, Greeting::class, Authentication::class, Handlers::class)
                    .map { it.java },
        )
    private val injector = app.getBean(Injector::class.java)
    private val client = HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build()

    @AfterEach
    fun nothingStaysOpen() = app.awaitNoOpenScope()

    @AfterAll
    fun stop() = app.close()

    private fun get(path: String): String {
        val uri = URI("http://127.0.0.1:${app.environment.getProperty("local.server.port")}$path")
        return client.send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString()).body()
    }

    @Test
    fun equalDataObjectsShareTheirSingleton() {
        val pools = listOf("acme", "globex", "acme").map { id -> injector.openScope(Tenant(id)).use { it.get(Pool::class.java) } }
        assertThat(pools[0]).isSameAs(pools[2]).isNotSameAs(pools[1])
    }

    @Test
    fun aNullableConstructorParameterIsOptional() {
        assertThat(injector.openScope().use { it.get(Greeting::class.java).tenant }).isNull()
        assertThat(injector.openScope(acme).use { it.get(Greeting::class.java).tenant }).isSameAs(acme)
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun parallelCallsEachKeepTheirArgumentAcrossThreads(type: Class<out Calls>) {
        val ids = List(20) { "tenant ${it % 5}" }
        val seen = runBlocking { ids.map { async { app.getBean(type).given(Tenant(it)) } }.awaitAll() }
        assertThat(seen).isEqualTo(ids.map { "$it/$it" })
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun aCallInheritsReplacesOrDropsItsCallersValue(type: Class<out Calls>) {
        val calls = app.getBean(type)
        runBlocking {
            assertThat(calls.nested(acme) { calls.inherited() }).containsExactly("acme/acme", "acme/acme")
            assertThat(calls.nested(acme) { calls.given(Tenant("globex")) }).containsExactly("globex/globex", "acme/acme")
            assertThat(calls.nested(acme) { calls.given(null) }).containsExactly("none", "acme/acme")
        }
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun eachCollectionOfAFlowHasTheCallsValueAndNotTheCollectors(type: Class<out Calls>) {
        val calls = app.getBean(type)
        val stream = calls.stream(acme)
        repeat(2) {
            val seen = runBlocking { calls.nested(Tenant("globex")) { stream.toList().single() } }
            assertThat(seen).containsExactly("acme/acme", "globex/globex")
        }
    }

    @Test
    fun aSuspendingHandlerTakesTheFiltersValueAndNeverTheRequests() {
        assertThat(get("/required?given=acme&id=globex&tenant=globex")).isEqualTo("acme")
        assertThat(get("/required?id=globex&tenant=globex")).startsWith("refused").contains(Tenant::class.java.name)
    }

    @Test
    fun aHandlersNullableParameterIsOptional() {
        assertThat(get("/nullable?given=acme")).isEqualTo("acme")
        assertThat(get("/nullable?id=globex&tenant=globex")).isEqualTo("none")
    }

    @Test
    fun aSuspendingHandlersArgumentIsGivenButNeverReplacesTheFiltersValue() {
        assertThat(get("/claimed?claimed=globex")).isEqualTo("globex/globex")
        assertThat(get("/claimed?given=acme")).isEqualTo("acme/acme")
        assertThat(get("/claimed?given=acme&claimed=globex")).startsWith("refused").contains(Tenant::class.java.name)
    }
}
