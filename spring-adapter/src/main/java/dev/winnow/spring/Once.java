package dev.winnow.spring;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Calls a supplier at most once, and repeats what it returned or threw. It holds no monitor while the supplier runs. */
final class Once<T> implements Supplier<T> {
    private final AtomicBoolean called = new AtomicBoolean();
    private final CompletableFuture<Supplier<T>> outcome = new CompletableFuture<>();
    private final Supplier<T> supplier;

    Once(Supplier<T> supplier) {
        this.supplier = supplier;
    }

    @Override
    public T get() {
        if (!called.getAndSet(true)) {
            try {
                T value = supplier.get();
                outcome.complete(() -> value);
            } catch (RuntimeException | Error e) {
                outcome.complete(() -> {
                    throw e;
                });
            }
        }
        return outcome.join().get();
    }
}
