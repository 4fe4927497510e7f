package dev.autoinject.kotlin

import dev.autoinject.Injector
import dev.autoinject.ScopeValue
import dev.autoinject.autoconfigure.AutoInjectAutoConfiguration
import org.assertj.core.api.Assertions.assertThatIllegalArgumentException
import org.junit.jupiter.api.Test
import org.springframework.context.annotation.AnnotationConfigApplicationContext

class InlineValueTest {
    @ScopeValue @JvmInline value class Org(val id: String)

    @Test
    fun anInlineClassIsRefusedAsAValue() {
        AnnotationConfigApplicationContext(AutoInjectAutoConfiguration::class.java).use { context ->
            val org: Any = Org("north")
            assertThatIllegalArgumentException()
                .isThrownBy { context.getBean(Injector::class.java).openScope(org) }
                .withMessageContaining("data class")
        }
    }
}
