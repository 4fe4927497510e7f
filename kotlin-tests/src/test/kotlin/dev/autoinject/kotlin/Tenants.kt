package dev.autoinject.kotlin

import dev.autoinject.Lifetime
import dev.autoinject.ScopeValue
import dev.autoinject.Service
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.delay
import kotlinx.coroutines.withContext
import org.springframework.beans.factory.ObjectProvider
import org.springframework.stereotype.Component

@ScopeValue
data class Tenant(val id: String)

@Service(lifetime = Lifetime.SINGLETON, per = Tenant::class)
class Pool(val tenant: Tenant)

@Component
class TenantWitness(private val tenant: ObjectProvider<Tenant>, private val pool: Pool) {
    /** Returns the current scope's tenant, and the one whose pool the proxy leads to. */
    fun see() = tenant.ifAvailable?.let { "${it.id}/${pool.tenant.id}" } ?: "none"

    /** Returns all that is seen before, on and after another thread. */
    suspend fun acrossThreads(): String {
        val first = see()
        delay(1)
        return setOf(first, withContext(Dispatchers.IO) { see() }, see()).joinToString()
    }
}

val tenantFixtures = listOf(Pool::class.java, TenantWitness::class.java)
