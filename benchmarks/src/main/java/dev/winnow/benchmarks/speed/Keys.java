package dev.winnow.benchmarks.speed;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Keys, boxed in advance so that a benchmark allocates nothing of its own. */
public final class Keys {
    /** The length of a sequence of requests, which a thread repeats. */
    static final int REQUESTS = 1 << 20;

    private static final double ZIPF_EXPONENT = 0.99;

    private Keys() {}

    /** Distinct keys, scattered so that they collide in a hash table as real ones do. */
    static Integer[] distinct(int count) {
        Integer[] keys = new Integer[count];
        Arrays.setAll(keys, Keys::scatter);
        return keys;
    }

    /** Requests in which the n-th key is about 1/n as popular as the first. */
    static <K> K[] zipf(K[] keys) {
        double[] cumulative = new double[keys.length];
        Arrays.setAll(cumulative, rank -> Math.pow(rank + 1, -ZIPF_EXPONENT));
        Arrays.parallelPrefix(cumulative, Double::sum);
        SplittableRandom random = new SplittableRandom(1);
        K[] requests = Arrays.copyOf(keys, REQUESTS);
        Arrays.setAll(requests, i -> {
            int found = Arrays.binarySearch(cumulative, random.nextDouble(cumulative[keys.length - 1]));
            return keys[found < 0 ? -found - 1 : found];
        });
        return requests;
    }

    /** A different result for every input. */
    static int scatter(int number) {
        int mixed = number * 0x9E3779B1;
        return (mixed ^ (mixed >>> 15)) * 0x2C1B3C6D;
    }

    /** A thread's place in a sequence. Threads start far apart. */
    @State(Scope.Thread)
    public static class Cursor {
        private static final AtomicInteger THREADS = new AtomicInteger();

        private int position = THREADS.getAndIncrement() * 0x1007_7777;

        int next() {
            return position++;
        }

        Integer next(Integer[] requests) {
            return requests[position++ & (REQUESTS - 1)];
        }

        boolean isEveryFourth() {
            return (position & 3) == 0;
        }
    }
}
