package dev.winnow.internal.time;

import dev.winnow.internal.concurrent.CoalescingTask;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** A task that runs on a worker at intervals, of no less than a tick of the timer thread, until it is stopped. */
public final class PeriodicTask {
    private final Runnable onTick = this::onTick;
    private final Ticker ticker;
    private final long period;
    private final CoalescingTask runner;

    private volatile long due;

    private PeriodicTask(Ticker ticker, Executor workers, Duration period, Runnable task) {
        this.ticker = ticker;
        this.period = TimeUnit.NANOSECONDS.convert(period);
        this.runner = new CoalescingTask(workers, task);
        this.due = Expiration.after(ticker.now(), this.period);
    }

    public static PeriodicTask start(Ticker ticker, Executor workers, Duration period, Runnable task) {
        PeriodicTask periodic = new PeriodicTask(ticker, workers, period, task);
        ticker.subscribe(periodic.onTick); // if no thread starts now, it runs with the next one that does
        return periodic;
    }

    /** Has the task run on its worker without waiting for its time. */
    public void runNow() {
        runner.request();
    }

    public void stop() {
        ticker.unsubscribe(onTick);
    }

    private void onTick() {
        long now = ticker.now();
        if (now >= due) {
            due = Expiration.after(now, period);
            runner.request();
        }
    }
}
