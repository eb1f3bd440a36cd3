package dev.winnow.internal.sketch;

import java.util.Arrays;

/** A Bloom filter that absorbs the first sighting of a hash, so that keys seen only once take up no counters. */
final class Doorkeeper {
    private final long[] words;

    Doorkeeper(long bits) {
        words = new long[(int) Math.min(1 << 26, bits / Long.SIZE + 1)];
    }

    boolean contains(int hash) {
        long mixed = Hashing.mix(~hash);
        return (~words[word(mixed)] & bits(mixed)) == 0;
    }

    /** Returns whether the hash is new. */
    boolean add(int hash) {
        long mixed = Hashing.mix(~hash);
        long before = words[word(mixed)];
        words[word(mixed)] = before | bits(mixed);
        return (~before & bits(mixed)) != 0;
    }

    void clear() {
        Arrays.fill(words, 0);
    }

    private int word(long mixed) {
        return Hashing.reduce((int) (mixed >>> 32), words.length);
    }

    private static long bits(long mixed) {
        return 1L << (mixed & 63) | 1L << (mixed >>> 6 & 63) | 1L << (mixed >>> 12 & 63);
    }
}
