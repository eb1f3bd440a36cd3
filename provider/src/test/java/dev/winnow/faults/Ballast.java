package dev.winnow.faults;

import java.lang.management.ManagementFactory;
import java.util.function.BooleanSupplier;

/** Other code's use of the heap. Only one thread may use it. */
public final class Ballast {
    private static final int[] CHUNK_BYTES = {256 * 1024, 512};

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Chunk(byte[] bytes, Chunk next) {}

    private Chunk top = new Chunk(new byte[0], null);

    /** Whether an exception was caused by a full heap. Once it has been called, it needs no memory. */
    public static boolean caused(Throwable thrown) {
        return Fault.OUT_OF_MEMORY.caused(thrown);
    }

    /** Takes all that is free. */
    void fill() {
        fillWhile(() -> true);
    }

    /** Takes what is free until told to stop. Beside busy threads that is much sooner, as each collection frees a little. */
    public void fillWhile(BooleanSupplier wanted) {
        for (int bytes : CHUNK_BYTES) {
            try {
                while (wanted.getAsBoolean()) {
                    top = new Chunk(new byte[bytes], top);
                }
            } catch (OutOfMemoryError full) {
                // A smaller chunk may still fit.
            }
        }
    }

    /** Takes enough for live objects to fill this share of the heap. */
    void fillTo(double share) {
        var memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        long missing = (long) (share * Runtime.getRuntime().maxMemory())
                - memory.getHeapMemoryUsage().getUsed();
        Wholeness.require(missing > 0, "the heap is too full already: by %d bytes", -missing);
        for (; missing > 0; missing -= 16 * 1024) {
            top = new Chunk(new byte[16 * 1024], top);
        }
    }

    /** Gives back at least so many bytes, or all. */
    void release(long bytes) {
        for (long released = 0; released < bytes && top != null; top = top.next) {
            released += top.bytes.length;
        }
    }

    public void releaseAll() {
        top = null;
    }
}
