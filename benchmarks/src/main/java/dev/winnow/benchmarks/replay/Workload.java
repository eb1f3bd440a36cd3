package dev.winnow.benchmarks.replay;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/** Synthetic traffic. The same length and seed always give the same requests. */
enum Workload {
    /** One cycle of keys, again and again. */
    LOOP {
        @Override
        LongStream keys(int requests, Random random, double exponent) {
            return LongStream.range(0, requests).map(request -> request % 12_000);
        }
    },

    /** Skewed popularity that never changes. */
    ZIPF {
        @Override
        LongStream keys(int requests, Random random, double exponent) {
            return LongStream.generate(zipf(100_000, exponent, random)).limit(requests);
        }
    },

    /** A hot set, interrupted by scans of keys that never return. */
    SCANS {
        @Override
        LongStream keys(int requests, Random random, double exponent) {
            int hotKeys = 2_000;
            return LongStream.range(0, requests)
                    .map(request -> request % 15_000 < 10_000 ? random.nextInt(hotKeys) : hotKeys + request);
        }
    },

    /** Messages that are each read by four consumers and then are dead. Now and then the last consumer lags far behind. */
    FAN_OUT {
        @Override
        LongStream keys(int requests, Random random, double exponent) {
            int consumers = 4;
            long[] reads = new long[requests];
            for (int read = 0; read < requests; read++) {
                int message = read / consumers;
                boolean lags = read % consumers == consumers - 1 && random.nextInt(5) == 0;
                long time = message + (long) random.nextInt(lags ? 8_000 : 50);
                reads[read] = (time << Integer.SIZE) | message;
            }
            Arrays.sort(reads);
            return Arrays.stream(reads).map(read -> (int) read);
        }
    },

    /** Skewed popularity that moves to fresh keys at intervals. */
    SHIFTING {
        @Override
        LongStream keys(int requests, Random random, double exponent) {
            int keys = 20_000;
            LongSupplier rank = zipf(keys, exponent, random);
            return LongStream.range(0, requests).map(request -> request / 50_000 * keys + rank.getAsLong());
        }
    };

    /** The range in which these workloads tell policies apart. */
    static final List<Long> CAPACITIES = List.of(100L, 200L, 500L, 1_000L, 2_000L, 5_000L, 10_000L);

    static final double ZIPF_EXPONENT = 0.99;

    /** @param exponent of the Zipf distribution, if the workload has one */
    abstract LongStream keys(int requests, Random random, double exponent);

    Trace trace(int requests, long seed) {
        return trace(requests, seed, ZIPF_EXPONENT, key -> {});
    }

    /** @param onNewKey is told of each distinct key, as a decimal number */
    Trace trace(int requests, long seed, double exponent, Consumer<String> onNewKey) {
        Trace.Builder trace = new Trace.Builder(onNewKey);
        keys(requests, new Random(seed), exponent).forEachOrdered(key -> trace.add(Long.toString(key)));
        return trace.build();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static LongSupplier zipf(int keys, double exponent, Random random) {
        double[] cumulative = new double[keys];
        Arrays.setAll(cumulative, rank -> (rank == 0 ? 0 : cumulative[rank - 1]) + StrictMath.pow(rank + 1, -exponent));
        return () -> {
            int found = Arrays.binarySearch(cumulative, random.nextDouble() * cumulative[keys - 1]);
            return found < 0 ? -found - 1 : found;
        };
    }
}
