package dev.winnow.benchmarks.replay;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * A trace, with how each request is made and which of them are scored.
 *
 * @param written the keys that cannot be loaded: the first request for one is a put, and the others are bare gets
 * @param scoredFrom the first request that counts
 */
record Traffic(Trace trace, BitSet written, int scoredFrom) {
    static Traffic of(Trace trace) {
        return new Traffic(trace, new BitSet(), 0);
    }

    /**
     * A stream of new keys, each written once and read later.
     *
     * @param lags for each read of a key, how many more writes come before it
     */
    static Traffic writes(int count, int... lags) {
        IntArrayList keys = new IntArrayList();
        for (int key = 0; key < count; key++) {
            keys.add(key);
            for (int lag : lags) {
                if (key >= lag) {
                    keys.add(key - lag);
                }
            }
        }
        BitSet written = new BitSet();
        written.set(0, count);
        int[] hashes = IntStream.range(0, count).map(HashCommon::murmurHash3).toArray();
        return new Traffic(new Trace(keys.toIntArray(), hashes), written, 0);
    }

    /** This traffic once the other, which is not scored, has ended. */
    Traffic after(Trace earlier) {
        int[] keys = new int[earlier.requests() + trace.requests()];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = i < earlier.requests()
                    ? trace.distinctKeys() + earlier.keyAt(i)
                    : trace.keyAt(i - earlier.requests());
        }
        return new Traffic(new Trace(keys, hashesWith(earlier)), written, earlier.requests() + scoredFrom);
    }

    /** This traffic with the other's requests spread evenly through it. All of both is scored. */
    Traffic beside(Trace other) {
        int[] keys = new int[other.requests() + trace.requests()];
        int own = 0;
        for (int i = 0; i < keys.length; i++) {
            boolean due = (long) own * keys.length < (i + 1L) * trace.requests();
            keys[i] = due ? trace.keyAt(own++) : trace.distinctKeys() + other.keyAt(i - own);
        }
        return new Traffic(new Trace(keys, hashesWith(other)), written, 0);
    }

    Score replay(CacheSimulation cache) {
        Score score = new Score();
        BitSet stored = new BitSet();
        for (int request = 0; request < trace.requests(); request++) {
            int key = trace.keyAt(request);
            boolean isWritten = written.get(key);
            if (isWritten && !stored.get(key)) {
                stored.set(key);
                cache.put(key);
                continue;
            }
            boolean hit = isWritten ? cache.get(key) : cache.access(key);
            if (request >= scoredFrom) {
                score.count(hit, trace.weightOf(key), isWritten);
            }
        }
        return score;
    }

    /** Shifts the other's hash codes, or a policy that remembers hashes would take its keys for ours. */
    private int[] hashesWith(Trace other) {
        int shift = HashCommon.murmurHash3(other.requests());
        return IntStream.concat(
                        IntStream.range(0, trace.distinctKeys()).map(trace::hashOf),
                        IntStream.range(0, other.distinctKeys()).map(key -> other.hashOf(key) + shift))
                .toArray();
    }
}
