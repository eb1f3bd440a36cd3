package dev.winnow.internal.sketch;

/**
 * Counts up to 15 for any number of hashes in fixed space. Each hash has a few 4-bit counters, which it shares with
 * others, and its estimate is the least of them: possibly too high, never too low.
 */
public final class CountMinSketch {
    public static final int MAX_COUNT = 15;

    private static final int COUNTERS_PER_WORD = 16;
    private static final int MAX_WORDS = 1 << 26;
    private static final long LOW_THREE_BITS_OF_EACH = 0x7777777777777777L;

    private final long[] words;
    private final int depth;

    /** @param depth how many counters each hash has */
    public CountMinSketch(long counters, int depth) {
        this.words = new long[(int) Math.min(MAX_WORDS, counters / COUNTERS_PER_WORD + 1)];
        this.depth = depth;
    }

    public int estimate(int hash) {
        long mixed = Hashing.mix(hash);
        int least = MAX_COUNT;
        for (int row = 0; row < depth; row++) {
            int position = position(mixed, row);
            least = Math.min(least, (int) (words[position >>> 4] >>> shift(position)) & MAX_COUNT);
        }
        return least;
    }

    /** Makes the estimate at least this count. No counter rises further than that needs, which spares its sharers. */
    public void raise(int hash, int count) {
        long mixed = Hashing.mix(hash);
        int wanted = Math.min(count, MAX_COUNT);
        for (int row = 0; row < depth; row++) {
            int position = position(mixed, row);
            long word = words[position >>> 4];
            long shortfall = Math.max(0, wanted - ((int) (word >>> shift(position)) & MAX_COUNT));
            words[position >>> 4] = word + (shortfall << shift(position));
        }
    }

    public void halve() {
        for (int i = 0; i < words.length; i++) {
            words[i] = (words[i] >>> 1) & LOW_THREE_BITS_OF_EACH;
        }
    }

    private int position(long mixed, int row) {
        return Hashing.reduce((int) mixed + row * (int) (mixed >>> 32), words.length * COUNTERS_PER_WORD);
    }

    private static int shift(int position) {
        return (position & (COUNTERS_PER_WORD - 1)) * 4;
    }
}
