package dev.winnow.internal.sketch;

/**
 * A count-min sketch (Cormode and Muthukrishnan, 2005) with 4-bit counters and conservative update: it counts up to 15 for
 * any number of hashes in fixed space. Each hash has a few counters, which it shares with others, and its estimate is the
 * least of them: possibly too high, never too low. A hash's counters lie in one small block, so that they usually share a
 * cache line.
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

    /** @param depth how many counters each hash has, 2 or 4 */
    public CountMinSketch(long counters, int depth) {
        this(new long[WORDS_PER_BLOCK * (int) Math.min(MAX_BLOCKS, counters / COUNTERS_PER_BLOCK + 1)], depth);
    }

    /** Takes over the {@link #words} of a saved sketch. */
    public CountMinSketch(long[] words, int depth) {
        if (words.length == 0 || words.length % WORDS_PER_BLOCK != 0 || (depth != 2 && depth != 4)) {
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
        int least = leastOfPair(block(mixed), (int) mixed);
        return depth == 2 ? least : lesser(least, leastOfPair(block(mixed), (int) mixed >>> 16));
    }

    /** Makes the estimate at least this count. No counter rises further than that needs, which spares its sharers. */
    public void raise(int hash, int count) {
        long mixed = Hashing.mix(hash);
        int wanted = lesser(count, MAX_COUNT);
        raisePair(block(mixed), (int) mixed, wanted);
        if (depth == 4) {
            raisePair(block(mixed), (int) mixed >>> 16, wanted);
        }
    }

    public void halve() {
        for (int i = 0; i < words.length; i++) {
            words[i] = (words[i] >>> 1) & LOW_THREE_BITS_OF_EACH;
        }
    }

    /** The position of the first counter of a hash's block. */
    private int block(long mixed) {
        return Hashing.reduce((int) (mixed >>> 32), words.length / WORDS_PER_BLOCK) * COUNTERS_PER_BLOCK;
    }

    /** Each of the two low bytes picks a counter. A loop over so few would cost more to set up than to run. */
    private int leastOfPair(int block, int bytes) {
        return lesser(counter(position(block, bytes)), counter(position(block, bytes >>> 8)));
    }

    private void raisePair(int block, int bytes, int wanted) {
        raiseCounter(position(block, bytes), wanted);
        raiseCounter(position(block, bytes >>> 8), wanted);
    }

    private void raiseCounter(int position, int wanted) {
        words[position >>> 4] += (long) atLeastZero(wanted - counter(position)) << shift(position);
    }

    private static int position(int block, int bits) {
        return block + (bits & (COUNTERS_PER_BLOCK - 1));
    }

    private int counter(int position) {
        return (int) (words[position >>> 4] >>> shift(position)) & MAX_COUNT;
    }

    private static int lesser(int one, int other) {
        return one - atLeastZero(one - other);
    }

    /** Without a branch, which no processor could predict here. */
    private static int atLeastZero(int number) {
        return number & ~(number >> 31);
    }

    private static int shift(int position) {
        return (position & (COUNTERS_PER_WORD - 1)) * 4;
    }
}
