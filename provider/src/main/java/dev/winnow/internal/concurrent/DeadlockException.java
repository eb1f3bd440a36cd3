package dev.winnow.internal.concurrent;

/** A thread asked for a key that it could never get. */
public final class DeadlockException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DeadlockException(String message) {
        super(message);
    }
}
