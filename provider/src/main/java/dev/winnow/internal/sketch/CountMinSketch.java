package dev.winnow.internal.sketch;

/**
 * Counts up to 15 for any number of hashes in fixed space. Each hash has a few 4-bit counters, which it shares with
 * others, and its estimate is the least of them: possibly too high, never too low. A hash's counters lie in
 * one small block, so that they usually share a cache line.
 */
public final class CountMinSketch {
    public static final int MAX_COUNT = 15;

    private static final int COUNTERS_PER_WORD = 16;
    private static final int WORDS_PER_BLOCK = 4;
    private static final int COUNTERS_PER_BLOCK = WORDS_PER_BLOCK * COUNTERS_PER_WORD;
    private static final int MAX_BLOCKS = 1 << 24;
    private static final long LOW_THREE_BITS_OF_EACH = 0x7777777777777777L;

    private final long[] words;
    private final int depth;

    /** @param depth how many counters each hash has, from 1 to 4 */
    public CountMinSketch(long counters, int depth) {
        this(new long[WORDS_PER_BLOCK * (int) Math.min(MAX_BLOCKS, counters / COUNTERS_PER_BLOCK + 1)], depth);
    }

    /** Takes over the {@link #words} of a saved sketch. */
    public CountMinSketch(long[] words, int depth) {
        if (words.length == 0 || words.length % WORDS_PER_BLOCK != 0 || depth < 1 || depth > 4) {
            throw new IllegalArgumentException("no sketch has " + words.length + " words and depth " + depth);
        }
        this.words = words;
        this.depth = depth;
    }

    /** The counters themselves, sixteen to a word. */
    public long[] words() {
        return words;
    }

    public int depth() {
        return depth;
    }

    public CountMinSketch copy() {
        return new CountMinSketch(words.clone(), depth);
    }

    /** A sketch of twice the size with the same estimates: the hashes of each block spread over two copies of it. */
    CountMinSketch doubled() {
        if (words.length / WORDS_PER_BLOCK > MAX_BLOCKS / 2) {
            return this;
        }
        long[] more = new long[2 * words.length];
        for (int start = 0; start < words.length; start += WORDS_PER_BLOCK) {
            System.arraycopy(words, start, more, 2 * start, WORDS_PER_BLOCK);
            System.arraycopy(words, start, more, 2 * start + WORDS_PER_BLOCK, WORDS_PER_BLOCK);
        }
        return new CountMinSketch(more, depth);
    }

    public int estimate(int hash) {
        long mixed = Hashing.mix(hash);
        int least = MAX_COUNT;
        for (int row = 0; row < depth; row++) {
            int position = position(mixed, row);
            least -= atLeastZero(least - counter(position));
        }
        return least;
    }

    /** Makes the estimate at least this count. No counter rises further than that needs, which spares its sharers. */
    public void raise(int hash, int count) {
        long mixed = Hashing.mix(hash);
        int wanted = Math.min(count, MAX_COUNT);
        for (int row = 0; row < depth; row++) {
            int position = position(mixed, row);
            words[position >>> 4] += (long) atLeastZero(wanted - counter(position)) << shift(position);
        }
    }

    public void halve() {
        for (int i = 0; i < words.length; i++) {
            words[i] = (words[i] >>> 1) & LOW_THREE_BITS_OF_EACH;
        }
    }

    private int position(long mixed, int row) {
        int block = Hashing.reduce((int) (mixed >>> 32), words.length / WORDS_PER_BLOCK);
        return block * COUNTERS_PER_BLOCK + ((int) (mixed >>> (row * 8)) & (COUNTERS_PER_BLOCK - 1));
    }

    private int counter(int position) {
        return (int) (words[position >>> 4] >>> shift(position)) & MAX_COUNT;
    }

    /** Without a branch, which no processor could predict here. */
    private static int atLeastZero(int number) {
        return number & ~(number >> 31);
    }

    private static int shift(int position) {
        return (position & (COUNTERS_PER_WORD - 1)) * 4;
    }
}
