package dev.winnow.benchmarks.replay;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A sequence of requests. Keys are numbered from 0, by a builder in order of first use. Only their hash codes are kept, so
 * a trace without weights takes at most eight bytes a request however long its keys are.
 */
final class Trace {
    /** With {@link Sweep#MAX_CAPACITY}, what fits in a heap of 1 GB. */
    static final int MAX_REQUESTS = 10_000_000;

    private final int[] keys;
    private final int[] hashes;

    /** Empty if every key weighs 1. */
    private final int[] weights;

    Trace(int[] keys, int[] hashes) {
        this(keys, hashes, new int[0]);
    }

    private Trace(int[] keys, int[] hashes, int[] weights) {
        this.weights = weights;
        this.keys = keys;
        this.hashes = hashes;
    }

    int requests() {
        return keys.length;
    }

    int distinctKeys() {
        return hashes.length;
    }

    int keyAt(int request) {
        return keys[request];
    }

    /** The hash code that a live cache would see: that of a {@code Long} if the key reads as one, else the text's. */
    int hashOf(int key) {
        return hashes[key];
    }

    boolean isWeighted() {
        return weights.length > 0;
    }

    int weightOf(int key) {
        return isWeighted() ? weights[key] : 1;
    }

    /** The same requests, with a weight for each key. */
    Trace weighted(IntUnaryOperator weigher) {
        return new Trace(
                keys, hashes, IntStream.range(0, hashes.length).map(weigher).toArray());
    }

    /** At most this many requests from the start, without weights. */
    Trace first(int requests) {
        int[] start = Arrays.copyOf(keys, Math.min(requests, keys.length));
        return new Trace(start, Arrays.copyOf(hashes, Arrays.stream(start).max().orElse(-1) + 1));
    }

    /** Tells keys apart by a 64-bit fingerprint. The odds that two of ten million share one are 3 in a million. */
    static final class Builder {
        private static final Pattern CANONICAL_NUMBER = Pattern.compile("0|-?[1-9][0-9]{0,18}");

        private final Long2IntOpenHashMap keysByFingerprint = new Long2IntOpenHashMap();
        private final IntArrayList keys = new IntArrayList();
        private final IntArrayList hashes = new IntArrayList();

        private final Consumer<String> onNewKey;

        Builder() {
            this(key -> {});
        }

        /** @param onNewKey is told of each distinct key once, in the order of their numbers */
        Builder(Consumer<String> onNewKey) {
            this.onNewKey = onNewKey;
        }

        /** Returns the key's number. */
        int add(String text) {
            int key = keysByFingerprint.computeIfAbsent(fingerprint(text), (long unused) -> hashes.size());
            if (key == hashes.size()) {
                hashes.add(liveHashCode(text));
                onNewKey.accept(text);
            }
            keys.add(key);
            return key;
        }

        int requests() {
            return keys.size();
        }

        int distinctKeys() {
            return hashes.size();
        }

        Trace build() {
            return new Trace(keys.toIntArray(), hashes.toIntArray());
        }

        private static long fingerprint(String text) {
            long fingerprint = HashCommon.murmurHash3((long) text.length());
            for (int i = 0; i < text.length(); i++) {
                fingerprint = HashCommon.murmurHash3(fingerprint + text.charAt(i));
            }
            return fingerprint;
        }

        private static int liveHashCode(String text) {
            try {
                return CANONICAL_NUMBER.matcher(text).matches() ? Long.hashCode(Long.parseLong(text)) : text.hashCode();
            } catch (NumberFormatException tooLargeForLong) {
                return text.hashCode();
            }
        }
    }
}
