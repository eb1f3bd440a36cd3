package dev.winnow.internal.ops;

import dev.winnow.PendingLoad;
import dev.winnow.internal.stats.LoadMonitor;
import org.jspecify.annotations.Nullable;

/** Tells a {@link LoadMonitor} how a load that its caller runs has ended. */
record MonitoredLoad<V>(PendingLoad<V> load, LoadMonitor.Load monitored) implements PendingLoad<V> {
    @Override
    public void end(@Nullable Throwable failure) {
        monitored.end(failure != null);
        load.end(failure);
    }

    @Override
    public void store(V value) {
        load.store(value);
    }

    @Override
    public void close() {
        try (load) {
            monitored.abandon();
        }
    }
}
