package dev.winnow.examples.demo;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntConsumer;

/** Synthetic requests, the same on every run, for a cache of 1,000 entries. */
final class Traffic {
    private static final int PRODUCTS = 20_000;
    private static final int PRODUCT_VIEWS = 100_000;
    private static final int PAGES = 1_250;
    private static final int PASSES = 40;
    private static final int MESSAGES = 15_000;

    /** How many messages each consumer is still behind after it polls. */
    private static final int[] CONSUMER_LAGS = {0, 20, 300, 900};

    private Traffic() {}

    /** Product n is viewed in proportion to 1/n (Zipf's law), so past counts predict the future. */
    static void stablePopularity(IntConsumer view) {
        double[] cumulative = new double[PRODUCTS];
        double total = 0;
        for (int rank = 0; rank < PRODUCTS; rank++) {
            total += 1.0 / (rank + 1);
            cumulative[rank] = total;
        }
        new Random(1).doubles(PRODUCT_VIEWS, 0, total).forEach(point -> {
            int found = Arrays.binarySearch(cumulative, point);
            view.accept(found < 0 ? -found - 1 : found);
        });
    }

    /** More pages than fit are read in order, again and again, so the page just read is the last to be needed. */
    static void repeatedScan(IntConsumer read) {
        for (int request = 0; request < PASSES * PAGES; request++) {
            read.accept(request % PAGES);
        }
    }

    /**
     * Consumers poll at random moments and each reads every message once, so the message that was read most is never
     * needed again. The slowest one's backlog fits in the cache.
     */
    static void fanOut(IntConsumer read) {
        var random = new Random(1);
        int[] offsets = new int[CONSUMER_LAGS.length];
        for (int published = 0; Arrays.stream(offsets).anyMatch(offset -> offset < MESSAGES); published++) {
            int consumer = random.nextInt(offsets.length);
            int reach = Math.min(published - CONSUMER_LAGS[consumer], MESSAGES);
            while (offsets[consumer] < reach) {
                read.accept(offsets[consumer]++);
            }
        }
    }
}
