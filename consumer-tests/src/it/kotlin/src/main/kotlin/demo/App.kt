package demo

import dev.autoinject.Inject
import dev.autoinject.Service
import org.springframework.boot.CommandLineRunner
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.boot.runApplication

@Service
class Basket {
    var items = 0
}

@Service
class Checkout(private val basket: Basket, private val audit: Runnable?, private val task: Thread = Thread("default")) {
    fun describe() = "${++basket.items} $audit ${task.name}"
}

@SpringBootApplication(proxyBeanMethods = false)
class App : CommandLineRunner {
    @Inject private lateinit var checkout: Checkout
    @Inject private lateinit var basket: Basket

    override fun run(vararg arguments: String) = println("RESULT ${checkout.describe()} ${basket.items}")
}

fun main(arguments: Array<String>) = runApplication<App>(*arguments).close()
