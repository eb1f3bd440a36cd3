package dev.winnow.internal.remote;

import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.time.PeriodicTask;
import dev.winnow.internal.time.Ticker;
import java.time.Duration;

/** What the near caches of a manager get from it. */
record Surroundings(Ticker ticker, Workers workers, ClassLoader loader) {
    /** Starts a periodic task that may wait for a remote provider. */
    PeriodicTask repeat(Duration period, Runnable task) {
        return PeriodicTask.start(ticker, workers.reconnects.newQueue(1), period, task);
    }
}
