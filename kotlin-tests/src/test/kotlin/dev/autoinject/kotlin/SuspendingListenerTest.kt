package dev.autoinject.kotlin

import dev.autoinject.InScope
import dev.autoinject.Inject
import dev.autoinject.Injector
import dev.autoinject.Lifetime
import dev.autoinject.Service
import java.time.Duration
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ConcurrentHashMap
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterAll
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestInstance
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.WebApplicationType
import org.springframework.kafka.annotation.KafkaListener
import org.springframework.kafka.core.KafkaTemplate
import org.springframework.kafka.support.KafkaHeaders
import org.springframework.kafka.test.EmbeddedKafkaKraftBroker
import org.springframework.messaging.handler.annotation.Header
import org.springframework.messaging.support.MessageBuilder
import org.springframework.stereotype.Component

/** Runs against spring-kafka-test's broker, on a free loopback port. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SuspendingListenerTest {
    @Service(lifetime = Lifetime.TRANSIENT)
    class Receipt : AutoCloseable {
        @Volatile var closed = false

        override fun close() {
            closed = true
        }
    }

    class Seen(val sightings: List<Sighting>, val receipt: Receipt)

    @Component
    class Witness(private val visit: Visit, private val injector: Injector) {
        private val seen = ConcurrentHashMap<String, CompletableFuture<Seen>>()

        fun of(topic: String): CompletableFuture<Seen> = seen.computeIfAbsent(topic) { CompletableFuture() }

        suspend fun hop(topic: String, own: Visit) {
            val first = own.sighting()
            delay(10)
            val elsewhere = withContext(Dispatchers.IO) { visit.sighting() }
            of(topic).complete(Seen(listOf(first, elsewhere, visit.sighting()), injector.get(Receipt::class.java)))
        }
    }

    @Component
    class Singleton(private val witness: Witness, private val visit: Visit) {
        @KafkaListener(id = "singleton", topics = ["singleton"])
        suspend fun plain(payload: String) = witness.hop(payload, visit)

        @KafkaListener(id = "argument", topics = ["argument"])
        suspend fun argument(@Inject argument: Visit, payload: String) = witness.hop(payload, argument)
    }

    @Component
    class Marked(private val witness: Witness) {
        @InScope
        @KafkaListener(id = "marked", topics = ["marked"])
        suspend fun on(payload: String, @Inject argument: Visit) = witness.hop(payload, argument)
    }

    @Service
    class Scoped(private val witness: Witness, private val visit: Visit) {
        @KafkaListener(id = "scoped", topics = ["scoped"])
        suspend fun on(payload: String) = witness.hop(payload, visit)
    }

    @Component
    class ForTenants(private val witness: TenantWitness, private val injector: Injector) {
        val seen = ConcurrentHashMap<String, String>()

        @InScope
        @KafkaListener(id = "headed", topics = ["headed"])
        suspend fun headed(label: String, @Header("claimed", required = false) tenant: Tenant?) {
            seen[label] = witness.acrossThreads()
        }

        @KafkaListener(id = "putting", topics = ["putting"])
        suspend fun putting(before: Tenant?, id: String) {
            withContext(Dispatchers.IO) { injector.put(Tenant(id)) }
            seen[id] = "$before, then ${witness.acrossThreads()}"
        }
    }

    private val broker =
        EmbeddedKafkaKraftBroker(1, 1, "singleton", "argument", "marked", "scoped", "headed", "putting").apply {
            brokerProperties(mapOf("group.initial.rebalance.delay.ms" to "0", "offsets.topic.num.partitions" to "1"))
            afterPropertiesSet()
        }
    private val app =
        start(
            WebApplicationType.NONE,
            listOf(Receipt::class, Witness::class, Singleton::class, Marked::class, Scoped::class, ForTenants::class)
                .map { it.java } + tenantFixtures,
            "spring.kafka.bootstrap-servers=${broker.brokersAsString}",
            "spring.kafka.consumer.auto-offset-reset=earliest",
        )

    @AfterAll
    fun stop() {
        app.close()
        broker.destroy()
    }

    @ParameterizedTest
    @ValueSource(strings = ["singleton", "argument", "marked", "scoped"])
    fun aListenerKeepsItsDeliverysScopeAcrossThreads(topic: String) {
        @Suppress("UNCHECKED_CAST")
        (app.getBean(KafkaTemplate::class.java) as KafkaTemplate<String, String>).send(topic, topic)
        val future = app.getBean(Witness::class.java).of(topic)

        assertThat(future).succeedsWithin(Duration.ofSeconds(60))
        assertOneScope(future.get().sightings)
        app.awaitNoOpenScope()
        // A singleton that has not asked for a scope may keep what it looks up.
        assertThat(future.get().receipt.closed).isEqualTo(topic == "marked" || topic == "scoped")
    }

    private fun send(topic: String, payload: String, claimed: String? = null) {
        val message = MessageBuilder.withPayload(payload).setHeader(KafkaHeaders.TOPIC, topic).setHeader("claimed", claimed)
        app.getBean(KafkaTemplate::class.java).send(message.build())
    }

    @Test
    fun eachDeliveryKeepsItsOwnValueAcrossThreads() {
        send("headed", "claimed", "acme")
        send("headed", "unclaimed")
        send("putting", "acme")
        send("putting", "globex")

        val seen = app.getBean(ForTenants::class.java).seen
        eventually { assertThat(seen).hasSize(4) }
        assertThat(seen)
            .containsEntry("claimed", "acme/acme")
            .containsEntry("unclaimed", "none")
            .containsEntry("acme", "null, then acme/acme")
            .containsEntry("globex", "null, then globex/globex")
        app.awaitNoOpenScope()
    }
}
