package dev.autoinject.kotlin

import dev.autoinject.Service
import dev.autoinject.internal.container.Container
import java.time.Duration
import java.util.concurrent.atomic.AtomicInteger
import org.assertj.core.api.Assertions.assertThat
import org.awaitility.Awaitility.await
import org.springframework.boot.Banner
import org.springframework.boot.WebApplicationType
import org.springframework.boot.autoconfigure.EnableAutoConfiguration
import org.springframework.boot.builder.SpringApplicationBuilder
import org.springframework.context.ConfigurableApplicationContext

private val ids = AtomicInteger()

@Service
class Visit : AutoCloseable {
    private val id = ids.incrementAndGet()
    private val closes = AtomicInteger()

    fun id() = id

    fun closes() = closes.get()

    /** Returns the instance's state, which a proxy cannot stand in for. */
    fun sighting() = Sighting(id, closes.get(), closes)

    override fun close() {
        closes.incrementAndGet()
    }
}

class Sighting(val id: Int, val closesThen: Int, val closes: AtomicInteger)

@EnableAutoConfiguration
class Base

fun start(web: WebApplicationType, sources: List<Class<*>>, vararg properties: String): ConfigurableApplicationContext =
    SpringApplicationBuilder(Base::class.java, Visit::class.java, *sources.toTypedArray())
        .web(web)
        .bannerMode(Banner.Mode.OFF)
        .registerShutdownHook(false)
        .properties("server.port=0", "server.address=127.0.0.1", "server.shutdown=immediate", *properties)
        .run()

fun eventually(assertion: () -> Unit) =
    await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(20)).untilAsserted(assertion)

fun ConfigurableApplicationContext.awaitNoOpenScope() = eventually {
    assertThat(getBean(Container::class.java).scopes().openCount()).isZero()
}

/** Checks that all were of one instance, which was open then and is disposed once afterwards. */
fun assertOneScope(sightings: List<Sighting>) {
    assertThat(sightings).hasSizeGreaterThan(1)
    assertThat(sightings.map { it.id }.distinct()).hasSize(1)
    assertThat(sightings.map { it.closesThen }).containsOnly(0)
    eventually { assertThat(sightings[0].closes.get()).isOne() }
}
