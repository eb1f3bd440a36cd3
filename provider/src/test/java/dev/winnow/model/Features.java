package dev.winnow.model;

import java.util.Random;

/** What one run's cache is configured with, and whether its caller scans. With no callbacks, a put takes its short cut. */
record Features(
        boolean loader,
        boolean writer,
        boolean listeners,
        boolean expiry,
        boolean weigher,
        boolean byValue,
        boolean scans) {
    static Features random(Random random) {
        return new Features(
                random.nextBoolean(),
                random.nextBoolean(),
                random.nextInt(4) > 0,
                random.nextBoolean(),
                random.nextInt(3) == 0,
                random.nextBoolean(),
                random.nextBoolean());
    }

    long weigh(int value) {
        return weigher ? 1 + value % 3 : 1;
    }
}
