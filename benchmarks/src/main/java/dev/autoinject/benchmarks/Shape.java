package dev.autoinject.benchmarks;

import dev.autoinject.Lifetime;
import java.util.Random;
import java.util.stream.IntStream;

/** How the services of a generated application depend on each other. Half are singletons, 40% scoped and 10% transient. */
enum Shape {
    /** Ten layers with the lifetimes mixed. Each service above the lowest layer has three dependencies in the next. */
    LAYERED {
        @Override
        Lifetime lifetime(int number, int size) {
            return number % 10 < 5 ? Lifetime.SINGLETON : number % 10 < 9 ? Lifetime.SCOPED : Lifetime.TRANSIENT;
        }

        @Override
        IntStream dependencies(int number, int size, Random random) {
            int width = Math.max(1, size / 10);
            int next = (number / width + 1) * width;
            return IntStream.generate(() -> next + random.nextInt(width)).limit(next + width <= size ? 3 : 0);
        }
    },

    /**
     * 45% singletons, then the scoped services, the transients, and 5% singletons that hold scoped proxies. Each has
     * three dependencies among the earlier ones that are not transient.
     */
    ORDERED {
        @Override
        Lifetime lifetime(int number, int size) {
            long percent = 100L * number / size;
            if (percent < 45 || percent >= 95) {
                return Lifetime.SINGLETON;
            }
            return percent < 85 ? Lifetime.SCOPED : Lifetime.TRANSIENT;
        }

        @Override
        IntStream dependencies(int number, int size, Random random) {
            return IntStream.generate(() -> random.nextInt(number))
                    .filter(earlier -> lifetime(earlier, size) != Lifetime.TRANSIENT)
                    .limit(number == 0 ? 0 : 3);
        }
    };

    abstract Lifetime lifetime(int number, int size);

    abstract IntStream dependencies(int number, int size, Random random);
}
