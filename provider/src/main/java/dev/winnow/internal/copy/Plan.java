package dev.winnow.internal.copy;

import java.io.IOException;

/** How to take the instances of one class apart onto a {@link Tape}, and to build them again as deserialization would. */
abstract class Plan {
    /** Writes the object's parts, and returns whether the object is immutable and so needs no copy. */
    abstract boolean write(Object object, TapeWriter out);

    /** Builds a copy from what {@link #write} wrote, and fails as deserialization would. */
    abstract Object read(TapeReader in) throws IOException;

    /** Whether a copy is {@linkplain TapeReader#allocated allocated} before its parts, so that they may refer to it. */
    boolean allocatesFirst() {
        return false;
    }

    /** A fast path that needs no {@link TapeWriter}. It may return false for an immutable object. */
    boolean isPlainlyImmutable(Object object) {
        return false;
    }
}
