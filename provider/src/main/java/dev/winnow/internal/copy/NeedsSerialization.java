package dev.winnow.internal.copy;

/** Abandons a {@link Tape} on meeting something that only serialization copies faithfully. */
final class NeedsSerialization extends RuntimeException {
    private static final long serialVersionUID = 1;

    NeedsSerialization() {
        super(null, null, false, false);
    }
}
