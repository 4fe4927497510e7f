package dev.autoinject.benchmarks.request;

/** An element of the list that a service injects. Each is a plain singleton. */
interface Discount {
    int apply(int total);

    /** Takes a tenth off. */
    class Loyalty implements Discount {
        @Override
        public int apply(int total) {
            return total - total / 10;
        }
    }

    /** Takes a fixed sum off. */
    class Voucher implements Discount {
        @Override
        public int apply(int total) {
            return total - 5;
        }
    }
}
