package dev.winnow.benchmarks.replay;

import it.unimi.dsi.fastutil.ints.IntComparators;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Belady's offline optimum: evict the entry whose next use is farthest away. Like a Winnow cache, it must take in every
 * key that it misses.
 */
final class OptimumSimulation implements Simulation {
    private static final int NEVER = Integer.MAX_VALUE;

    /** For each request, the next one of the same key. */
    private final int[] nextUses;

    /** The next uses of the residents, farthest first. Past uses stay in it, but sink below every one to come. */
    private final IntHeapPriorityQueue awaited = new IntHeapPriorityQueue(IntComparators.OPPOSITE_COMPARATOR);

    private final BitSet residents = new BitSet();
    private final Trace trace;
    private int now;
    private int room;

    OptimumSimulation(Trace trace, int capacity) {
        this.trace = trace;
        this.room = capacity;
        this.nextUses = new int[trace.requests()];
        int[] upcoming = new int[trace.distinctKeys()];
        Arrays.fill(upcoming, NEVER);
        for (int request = trace.requests() - 1; request >= 0; request--) {
            nextUses[request] = upcoming[trace.keyAt(request)];
            upcoming[trace.keyAt(request)] = request;
        }
    }

    @Override
    public boolean access(int key) {
        boolean hit = residents.get(key);
        if (!hit) {
            if (room > 0) {
                room--;
            } else {
                residents.clear(trace.keyAt(awaited.dequeueInt()));
            }
            residents.set(key);
        }
        int nextUse = nextUses[now++];
        if (nextUse == NEVER) {
            room++; // it would be the next victim anyway
        } else {
            awaited.enqueue(nextUse);
        }
        return hit;
    }
}
