package dev.winnow.internal.sketch;

/** Turns hash codes, which are often sequential, into evenly spread positions. */
public final class Hashing {
    private Hashing() {}

    /** Makes every bit of the result depend on every bit of the input. Saved sketches depend on this function. */
    public static long mix(long value) {
        long mixed = (value + 1) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        return mixed ^ (mixed >>> 32);
    }

    /** Maps evenly spread bits to a position below the bound, without a division. */
    public static int reduce(int bits, int bound) {
        return (int) ((Integer.toUnsignedLong(bits) * bound) >>> 32);
    }
}
