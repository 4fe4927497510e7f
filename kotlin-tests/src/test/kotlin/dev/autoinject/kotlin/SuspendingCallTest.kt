package dev.autoinject.kotlin

import dev.autoinject.InScope
import dev.autoinject.Injector
import dev.autoinject.Service
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.withContext
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.AfterAll
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestInstance
import org.junit.jupiter.params.ParameterizedTest
import org.junit.jupiter.params.provider.ValueSource
import org.springframework.boot.WebApplicationType
import org.springframework.context.event.EventListener
import org.springframework.stereotype.Component

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SuspendingCallTest {
    abstract class Calls(private val visit: Visit, private val injector: Injector) {
        @InScope
        open suspend fun hop(): List<Sighting> {
            val first = visit.sighting()
            delay(1)
            val elsewhere = withContext(Dispatchers.IO) { injector.get(Visit::class.java).sighting() }
            return listOf(first, elsewhere, visit.sighting())
        }

        @InScope
        open suspend fun atOnce() = listOf(visit.sighting(), injector.get(Visit::class.java).sighting())

        @InScope
        open suspend fun fail(seen: MutableList<Sighting>) {
            seen += visit.sighting()
            delay(1)
            seen += visit.sighting()
            throw ArithmeticException()
        }

        @InScope
        open suspend fun forever(started: CompletableDeferred<Sighting>) {
            started.complete(visit.sighting())
            awaitCancellation()
        }

        @InScope
        open fun stream(): Flow<Sighting> = flow {
            emit(visit.sighting())
            delay(1)
            emit(visit.sighting())
        }
    }

    class Ping(val seen: CompletableDeferred<List<Sighting>>)

    @Component
    class SingletonCalls(visit: Visit, injector: Injector) : Calls(visit, injector)

    @Service
    class ScopedCalls(visit: Visit, injector: Injector) : Calls(visit, injector)

    @Service
    class Listener(private val visit: Visit, private val injector: Injector) {
        @EventListener
        suspend fun on(ping: Ping) {
            val first = visit.sighting()
            delay(1)
            ping.seen.complete(listOf(first, injector.get(Visit::class.java).sighting()))
        }
    }

    class Pong(val gate: CompletableDeferred<Unit>, val seen: CompletableDeferred<List<Sighting>>)

    @Component
    class SingletonListener(private val visit: Visit) {
        @EventListener
        suspend fun on(pong: Pong) {
            val first = visit.sighting()
            pong.gate.await()
            delay(1)
            pong.seen.complete(listOf(first, visit.sighting()))
        }
    }

    private val app = start(
        WebApplicationType.NONE,
        listOf(SingletonCalls::class.java, ScopedCalls::class.java, Listener::class.java, SingletonListener::class.java),
    )
    private val injector = app.getBean(Injector::class.java)

    @AfterEach
    fun nothingStaysOpen() {
        app.awaitNoOpenScope()
        assertThat(injector.currentScope()).isEmpty()
    }

    @AfterAll
    fun stop() = app.close()

    @Test
    fun aSingletonsListenerKeepsThePublishersScope() {
        val pong = Pong(CompletableDeferred(), CompletableDeferred())
        val own = injector.openScope().use { scope ->
            app.publishEvent(pong)
            scope.get(Visit::class.java).sighting()
        }
        pong.gate.complete(Unit)
        eventually { assertThat(pong.seen.isCompleted).isTrue() }
        assertOneScope(runBlocking { pong.seen.await() } + own)
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun parallelCallsEachKeepOneScopeAcrossThreads(type: Class<out Calls>) {
        val calls = runBlocking { List(20) { async { app.getBean(type).hop() } }.awaitAll() }
        calls.forEach(::assertOneScope)
        assertThat(calls.map { it[0].id }).doesNotHaveDuplicates()
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun theCallerHasItsOwnScopeBackAfterwards(type: Class<out Calls>) {
        injector.openScope().use { scope ->
            val own = scope.get(Visit::class.java).id()
            runBlocking {
                for (calls in listOf(app.getBean(type), scope.get(type))) {
                    for (seen in listOf(calls.hop(), calls.atOnce())) {
                        assertOneScope(seen)
                        assertThat(seen[0].id).isNotEqualTo(own)
                    }
                    assertThat(injector.get(Visit::class.java).id()).isEqualTo(own)
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun anUnconfinedCallerDoesNotResumeInTheCallsScope(type: Class<out Calls>) {
        runBlocking(Dispatchers.Unconfined) {
            repeat(50) {
                app.getBean(type).hop()
                assertThat(injector.currentScope()).isEmpty()
            }
        }
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun failureAndCancellationEndTheScope(type: Class<out Calls>) {
        val seen = mutableListOf<Sighting>()
        assertThatThrownBy { runBlocking { app.getBean(type).fail(seen) } }.isInstanceOf(ArithmeticException::class.java)
        assertOneScope(seen)
        runBlocking {
            val started = CompletableDeferred<Sighting>()
            val job = launch { app.getBean(type).forever(started) }
            val waiting = started.await()
            assertThat(waiting.closes.get()).isZero()
            job.cancelAndJoin()
            eventually { assertThat(waiting.closes.get()).isOne() }
        }
    }

    @ParameterizedTest
    @ValueSource(classes = [SingletonCalls::class, ScopedCalls::class])
    fun eachCollectionOfAFlowHasOneScope(type: Class<out Calls>) {
        val stream = app.getBean(type).stream()
        repeat(2) { assertOneScope(runBlocking { stream.toList() }) }
    }

    @Test
    fun aScopedListenerKeepsItsScopeWhileItIsSuspended() {
        val ping = Ping(CompletableDeferred())
        app.publishEvent(ping)
        assertOneScope(runBlocking { ping.seen.await() })
    }
}
