package dev.autoinject.kotlin

import dev.autoinject.InScope
import dev.autoinject.Injector
import dev.autoinject.Service
import dev.autoinject.internal.reliance.Reliance
import dev.autoinject.internal.reliance.without
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.CopyOnWriteArrayList
import kotlinx.coroutines.delay
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.Test
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.WebApplicationType
import org.springframework.scheduling.annotation.EnableScheduling
import org.springframework.scheduling.annotation.Scheduled
import org.springframework.stereotype.Component
import reactor.core.publisher.Hooks

class SuspendingScheduleTest {
    @EnableScheduling
    class Runs(private val injector: Injector) {
        val byMethod = ConcurrentHashMap<String, MutableList<List<Sighting>>>()

        suspend fun run(method: String, visit: Visit) {
            val first = visit.sighting()
            delay(5)
            val seen = listOf(first, visit.sighting(), injector.get(Visit::class.java).sighting())
            byMethod.computeIfAbsent(method) { CopyOnWriteArrayList() }.add(seen)
        }
    }

    @Component
    class SingletonJob(private val visit: Visit, private val runs: Runs) {
        @Scheduled(fixedRate = 20)
        suspend fun atARate() = runs.run("singleton at a rate", visit)

        @Scheduled(fixedDelay = 20)
        suspend fun withADelay() = runs.run("singleton with a delay", visit)
    }

    @Component
    class MarkedJob(private val visit: Visit, private val runs: Runs) {
        @InScope
        @Scheduled(fixedRate = 20)
        suspend fun run() = runs.run("marked", visit)
    }

    @Service
    class ScopedJob(private val visit: Visit, private val runs: Runs) {
        @Scheduled(fixedRate = 20)
        suspend fun run() = runs.run("scoped", visit)
    }

    @Component
    class PlainJob(private val visit: Visit) {
        val seen = CompletableFuture<Int>()

        @Scheduled(initialDelay = 0)
        fun run() {
            seen.complete(visit.id())
        }
    }

    @ParameterizedTest
    @ValueSource(strings = ["limited", "auto"])
    fun eachRunKeepsItsOwnScopeWhileItIsSuspended(propagation: String) {
        val sources = listOf(Runs::class.java, SingletonJob::class.java, MarkedJob::class.java, ScopedJob::class.java)
        try {
            start(WebApplicationType.NONE, sources, "spring.reactor.context-propagation=$propagation").use { app ->
                val runs = app.getBean(Runs::class.java).byMethod
                eventually { assertThat(runs.filterValues { it.size >= 3 }).hasSize(4) }
                val all = runs.values.flatMap { it.toTypedArray().asList() }
                all.forEach(::assertOneScope)
                assertThat(all.map { it[0].id }).doesNotHaveDuplicates()
            }
        } finally {
            Hooks.disableAutomaticContextPropagation()
        }
    }

    @Test
    fun onlyASuspendingMethodNeedsSpringsListOfSubscriptions() =
        without(Reliance.SCHEDULED_COROUTINES) {
            start(WebApplicationType.NONE, listOf(Runs::class.java, PlainJob::class.java)).use { app ->
                eventually { assertThat(app.getBean(PlainJob::class.java).seen).isCompleted() }
            }
            assertThatThrownBy { start(WebApplicationType.NONE, listOf(Runs::class.java, SingletonJob::class.java)).close() }
                .hasStackTraceContaining("AutoInject relies on the class renamed.SCHEDULED_COROUTINES")
        }
}
