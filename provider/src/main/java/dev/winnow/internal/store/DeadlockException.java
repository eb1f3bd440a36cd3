package dev.winnow.internal.store;

/** A thread asked for a key that it could never get. */
public final class DeadlockException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    DeadlockException(String message) {
        super(message);
    }
}
