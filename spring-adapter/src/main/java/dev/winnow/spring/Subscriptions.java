package dev.winnow.spring;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which subscriptions to a reactive method's result load the cache. The method may have read its source before it
 * returned, so the first gets the miss that began before the method. A later one begins a miss only if the last gave no
 * result. Otherwise it could bring back a value that has since been evicted.
 */
final class Subscriptions {
    /** Nothing else tells of a result that is dropped without a subscriber, as {@code switchIfEmpty} drops its argument. */
    private static final Cleaner UNSUBSCRIBED = Cleaner.create();

    private final AtomicReference<@Nullable Supplier<Miss>> next = new AtomicReference<>();
    private final Supplier<Miss> retry;

    Subscriptions(Miss first, Supplier<Miss> retry) {
        this.retry = retry;
        AtomicReference<@Nullable Miss> unclaimed = new AtomicReference<>(first);
        Cleaner.Cleanable registration = UNSUBSCRIBED.register(this, () -> {
            Miss dropped = unclaimed.getAndSet(null);
            if (dropped != null) {
                dropped.abandon();
            }
        });
        next.set(() -> {
            unclaimed.set(null);
            registration.clean();
            return first;
        });
    }

    /** Returns the miss that a new subscription is to end, or null if it stores nothing. */
    @Nullable
    Miss claim() {
        try {
            Supplier<Miss> miss = next.getAndSet(null);
            return miss == null ? null : miss.get();
        } finally {
            Reference.reachabilityFence(this);
        }
    }

    void allowRetry() {
        next.set(retry);
    }
}
