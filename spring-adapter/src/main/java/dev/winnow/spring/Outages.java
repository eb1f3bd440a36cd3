package dev.winnow.spring;

import dev.winnow.CacheUnavailableException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/**
 * Lets a manager's callers go on without a cache that is unavailable. It works below Spring's interceptor, so that it needs no
 * say in the application's error handler, and also covers a write that waits for a commit. The provider logs the outage.
 */
final class Outages {
    static final String BYPASS = "spring.cache.winnow.bypass-outages";

    private volatile boolean bypassed;

    void configure(Environment environment) {
        bypassed = environment.getProperty(BYPASS, Boolean.class, false);
    }

    boolean areBypassed() {
        return bypassed;
    }

    private boolean bypasses(Throwable failure) {
        Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
        return bypassed && cause instanceof CacheUnavailableException;
    }

    /** Returns null in place of an outage that is bypassed. */
    <T> @Nullable T call(Supplier<@Nullable T> operation) {
        try {
            return operation.get();
        } catch (CacheUnavailableException e) {
            if (bypassed) {
                return null;
            }
            throw e;
        }
    }

    void run(Runnable operation) {
        this.<Object>call(() -> {
            operation.run();
            return null;
        });
    }

    /** Yields the fallback's outcome in place of an outage that is bypassed, whether that is thrown or delivered. */
    CompletableFuture<@Nullable Object> callAsync(
            Supplier<CompletableFuture<@Nullable Object>> operation,
            Supplier<CompletableFuture<@Nullable Object>> fallback) {
        if (!bypassed) {
            return operation.get();
        }
        try {
            return operation
                    .get()
                    .exceptionallyCompose(failure -> bypasses(failure)
                            ? fallback.get()
                            : CompletableFuture.<@Nullable Object>failedFuture(failure));
        } catch (CacheUnavailableException e) {
            return fallback.get();
        }
    }
}
