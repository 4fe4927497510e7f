package dev.autoinject.kotlin

import dev.autoinject.Assisted
import dev.autoinject.Inject
import dev.autoinject.Injector
import dev.autoinject.Lifetime
import dev.autoinject.MapKey
import dev.autoinject.Service
import kotlin.reflect.KClass
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterAll
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestInstance
import org.springframework.beans.factory.ObjectProvider
import org.springframework.boot.WebApplicationType
import org.springframework.core.ParameterizedTypeReference

/** Kotlin writes wildcards, default methods and default arguments into signatures in ways that Java does not. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ArgumentsGenericsAndKeysTest {
    interface Exports {
        fun to(title: String?, copies: Int, file: String, sizes: List<Number>): Export

        fun draft(file: String) = to(null, 1, file, listOf(1.5))
    }

    @Service(lifetime = Lifetime.TRANSIENT, factory = Exports::class)
    class Export(
        @Assisted val file: String,
        @Assisted val title: String?,
        @Assisted val copies: Int,
        @Assisted val sizes: List<Number>,
        val visit: Visit,
        val progress: Runnable? = null,
        val encoding: java.nio.charset.Charset = Charsets.UTF_8,
    )

    interface Store<T : Any> {
        fun describe(): String
    }

    @Service(lifetime = Lifetime.SINGLETON)
    class Codec<T : Any>(val type: Class<T>)

    @Service(types = [Store::class])
    class MemoryStore<T : Any>(private val type: Class<T>, private val codec: Codec<T>) : Store<T> {
        override fun describe() = "${type.simpleName} by ${codec.type.simpleName}"
    }

    interface Source<out T : Any> {
        fun describe(): String
    }

    @Service(lifetime = Lifetime.SINGLETON, types = [Source::class])
    class AnySource<T : Any>(private val type: Class<T>) : Source<T> {
        override fun describe(): String = type.simpleName
    }

    enum class Way { CARD, CASH }

    @MapKey
    annotation class Pays(val value: Way)

    @MapKey
    annotation class Handles(val value: KClass<*>)

    interface Payment {
        fun name(): String
    }

    @Service("card", types = [Payment::class])
    @Pays(Way.CARD)
    @Handles(String::class)
    class Card : Payment {
        override fun name() = "card"
    }

    @Service(types = [Payment::class])
    @Pays(Way.CASH)
    class Cash : Payment {
        override fun name() = "cash"
    }

    @Service
    class Shop(
        val texts: Store<String>,
        // Kotlin would write a wildcard for a covariant type, and that closes nothing.
        val numbers: Source<@JvmSuppressWildcards Number>,
        val payments: Map<Way, Payment>,
        val providers: Map<Way, ObjectProvider<Payment>>,
    ) {
        @Inject
        lateinit var counts: Store<Int>

        @Inject
        lateinit var byClass: Map<Class<*>, Payment>
    }

    private val context = start(
        WebApplicationType.NONE,
        listOf(Export::class, Codec::class, MemoryStore::class, AnySource::class, Card::class, Cash::class, Shop::class)
            .map { it.java },
    )
    private val injector = context.getBean(Injector::class.java)

    @AfterAll
    fun stop() = context.close()

    @Test
    fun aFactoryPassesArgumentsByNameAndLeavesTheRestToInjectionAndDefaults() {
        val exports = context.getBean(Exports::class.java)
        injector.openScope().use { scope ->
            with(exports.to("May", 2, "a.csv", listOf(3))) {
                assertThat(listOf(file, title, copies, sizes)).containsExactly("a.csv", "May", 2, listOf(3))
                assertThat(visit).isSameAs(scope.get(Visit::class.java))
                assertThat(progress).isNull()
                assertThat(encoding).isEqualTo(Charsets.UTF_8)
            }
            with(exports.draft("b.csv")) {
                assertThat(listOf(file, title, copies)).containsExactly("b.csv", null, 1)
            }
        }
    }

    @Test
    fun eachClosedFormKnowsItsTypeArgument() {
        injector.openScope().use { scope ->
            val shop = scope.get(Shop::class.java)
            assertThat(shop.texts.describe()).isEqualTo("String by String")
            assertThat(shop.counts.describe()).isEqualTo("Integer by Integer")
            assertThat(shop.numbers.describe()).isEqualTo("Number")
            assertThat(injector.get(object : ParameterizedTypeReference<Store<String>>() {})).isSameAs(shop.texts)
        }
    }

    @Test
    fun mapsAreKeyedByConstantsAndByClasses() {
        injector.openScope().use { scope ->
            val shop = scope.get(Shop::class.java)
            assertThat(shop.payments.mapValues { it.value.name() }).isEqualTo(mapOf(Way.CARD to "card", Way.CASH to "cash"))
            assertThat(shop.providers.getValue(Way.CASH).getObject()).isSameAs(shop.payments[Way.CASH])
            assertThat(shop.byClass).containsOnlyKeys(String::class.java)
        }
    }
}
