package dev.winnow;

import javax.cache.CacheException;

/**
 * Thrown by a near cache whose remote provider cannot be reached, or does not answer within {@code cluster-timeout}. The
 * cache recovers by itself. For a write, the message says whether it may have taken effect.
 *
 * @since 0.2.0
 */
public final class CacheUnavailableException extends CacheException {
    private static final long serialVersionUID = 1;

    /**
     * Creates the exception.
     *
     * @param message names the cache and the cause
     * @param cause what the remote provider threw, or a {@link java.util.concurrent.TimeoutException}
     */
    public CacheUnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
