package dev.winnow.internal.ops;

import static java.util.Objects.requireNonNull;

import dev.winnow.PendingLoad;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.stats.LoadMonitor;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Calls loaders and loading functions, and records each call in the load statistics and in a trial's monitor. */
public final class LoadTimer {
    private final Counters counters;

    public LoadTimer(Counters counters) {
        this.counters = counters;
    }

    public <K, T extends @Nullable Object> T call(K key, Function<? super K, ? extends T> loader) {
        long start = counters.startLoad();
        LoadMonitor.Load monitored = counters.monitorLoad();
        boolean failed = true;
        try {
            T value = loader.apply(key);
            failed = false;
            return value;
        } finally {
            end(start, monitored, failed);
        }
    }

    /** Starts a load that lasts until its caller ends it. */
    public <V> PendingLoad<V> begin(Consumer<V> commit, Consumer<Throwable> onFailure, Runnable release) {
        PendingLoad<V> load = new CallerLoad<>(counters, commit, onFailure, release);
        LoadMonitor.Load monitored = counters.monitorLoad();
        return monitored == null ? load : new MonitoredLoad<>(load, monitored);
    }

    /** Starts a load that lasts until its future completes. */
    <K, V> CompletionStage<? extends @Nullable V> start(
            K key, Function<? super K, ? extends CompletionStage<? extends @Nullable V>> loader) {
        long start = counters.startLoad();
        LoadMonitor.Load monitored = counters.monitorLoad();
        CompletionStage<? extends @Nullable V> load;
        try {
            load = requireNonNull(loader.apply(key), "The loader returned null in place of a future");
        } catch (Throwable e) {
            end(start, monitored, true);
            throw e;
        }
        return load.whenComplete((value, failure) -> end(start, monitored, failure != null));
    }

    private void end(long start, LoadMonitor.@Nullable Load monitored, boolean failed) {
        if (monitored != null) {
            monitored.end(failed);
        }
        counters.endLoad(start, failed);
    }
}
