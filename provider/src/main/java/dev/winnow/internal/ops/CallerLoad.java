package dev.winnow.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.winnow.PendingLoad;
import dev.winnow.internal.stats.Counters;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Times a load that its caller runs, and sees that it is counted and released only once. */
final class CallerLoad<V> implements PendingLoad<V> {
    private final AtomicBoolean ended = new AtomicBoolean();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Counters counters;
    private final long start;
    private final Consumer<V> commit;
    private final Consumer<Throwable> onFailure;
    private final Runnable release;

    CallerLoad(Counters counters, Consumer<V> commit, Consumer<Throwable> onFailure, Runnable release) {
        this.counters = counters;
        this.start = counters.startLoad();
        this.commit = commit;
        this.onFailure = onFailure;
        this.release = release;
    }

    @Override
    public void end(@Nullable Throwable failure) {
        if (!ended.getAndSet(true)) {
            counters.endLoad(start, failure != null);
            if (failure != null) {
                onFailure.accept(failure);
            }
        }
    }

    @Override
    public void store(V value) {
        requireNonNull(value, "value");
        if (closed.get()) {
            throw new IllegalStateException("The load is closed");
        }
        commit.accept(value);
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            release.run();
        }
    }
}
