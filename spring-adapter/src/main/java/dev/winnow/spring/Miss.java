package dev.winnow.spring;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** One run of a method without {@code sync}, from the miss until its result has arrived. Only its first outcome counts. */
final class Miss {
    private final AtomicBoolean over = new AtomicBoolean();
    private final Loads loads = new Loads();
    private final BiConsumer<Loads, @Nullable Object> store;

    private Miss(BiConsumer<Loads, @Nullable Object> store) {
        this.store = store;
    }

    static Miss begin(Consumer<Loads> begin, BiConsumer<Loads, @Nullable Object> store) {
        Miss miss = new Miss(store);
        try {
            begin.accept(miss.loads);
        } catch (RuntimeException | Error e) {
            miss.abandon();
            throw e;
        }
        return miss;
    }

    /**
     * Stores what the method has returned or will deliver, and returns what Spring is to go on with. As in Spring, the
     * result's class decides and not the signature.
     *
     * @param retry begins a miss for a subscriber that tries again
     */
    @SuppressWarnings("FutureReturnValueIgnored") // Spring finds the future by its class.
    @Nullable
    Object follow(@Nullable Object result, Supplier<Miss> retry) {
        if (result instanceof CompletableFuture<?> future) {
            return future.whenComplete((value, failure) -> {
                if (failure == null) {
                    succeed(value);
                } else {
                    fail(failure);
                }
            });
        }
        if (result != null) {
            Publishers publishers = MethodPlan.publishersOf(result.getClass());
            if (publishers != null) {
                return publishers.follow(result, new Subscriptions(this, retry));
            }
        }
        succeed(ObjectUtils.unwrapOptional(result));
        return result;
    }

    void succeed(@Nullable Object value) {
        if (!over.getAndSet(true)) {
            try (loads) {
                loads.end(null);
                store.accept(loads, value);
            }
        }
    }

    void fail(Throwable failure) {
        if (!over.getAndSet(true)) {
            try (loads) {
                loads.end(failure);
            }
        }
    }

    /** Releases the loads without counting them. */
    void abandon() {
        if (!over.getAndSet(true)) {
            loads.close();
        }
    }

    boolean isOver() {
        return over.get();
    }
}
