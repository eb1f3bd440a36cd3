package dev.winnow.benchmarks.replay;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Says what a long run is doing, every few seconds. A short run says nothing. */
final class Progress {
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(3);

    private final Consumer<String> listener;
    private final LongSupplier nanoTime;
    private long lastReport;

    Progress(Consumer<String> listener, LongSupplier nanoTime) {
        this.listener = listener;
        this.nanoTime = nanoTime;
        this.lastReport = nanoTime.getAsLong();
    }

    void update(String activity) {
        long now = nanoTime.getAsLong();
        if (now - lastReport >= INTERVAL) {
            lastReport = now;
            listener.accept(activity);
        }
    }
}
