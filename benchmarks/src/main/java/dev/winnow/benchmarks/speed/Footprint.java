package dev.winnow.benchmarks.speed;

import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The heap that a full cache takes once it has been evicting, keys and values aside. */
@State(Scope.Thread)
@AuxCounters(AuxCounters.Type.EVENTS)
public class Footprint {
    /** The result, which JMH reports under this name. */
    public double bytesPerEntry;

    /** What is measured. */
    @State(Scope.Benchmark)
    @SuppressWarnings("NullAway.Init") // JMH sets the parameters
    public static class Case {
        @Param
        public Contender contender;

        @Param("PLAIN")
        public Variant variant;

        @Param("1000000")
        public int capacity;
    }

    @Benchmark
    public void fill(Case measured) throws InterruptedException {
        int writes = measured.contender == Contender.MAP ? measured.capacity : measured.capacity / 4 * 5;
        Integer[] keys = Keys.distinct(writes);
        Subject<Integer> cache = Subject.of(measured.contender, Integer.class, measured.capacity, measured.variant);
        cache.put().accept(keys[0], true);
        long empty = usedHeap();
        try {
            for (Integer key : keys) {
                cache.put().accept(key, true);
            }
            bytesPerEntry = (double) (usedHeap() - empty) / measured.capacity;
        } finally {
            Reference.reachabilityFence(keys);
            cache.close().run();
        }
    }

    private static long usedHeap() throws InterruptedException {
        for (int i = 0; i < 2; i++) {
            Thread.sleep(100); // some peers evict in the background
            System.gc();
        }
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
