package dev.winnow.internal.store;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** A task that runs on a worker at intervals, of no less than a beat of the timer thread, until it is stopped. */
public final class Routine {
    private final Runnable onBeat = this::onBeat;
    private final Timekeeper time;
    private final long period;
    private final Chore chore;

    private volatile long due;

    private Routine(Timekeeper time, Executor workers, Duration period, Runnable task) {
        this.time = time;
        this.period = TimeUnit.NANOSECONDS.convert(period);
        this.chore = new Chore(workers, task);
        this.due = Lease.after(time.now(), this.period);
    }

    public static Routine start(Timekeeper time, Executor workers, Duration period, Runnable task) {
        Routine routine = new Routine(time, workers, period, task);
        time.subscribe(routine.onBeat); // if no thread starts now, it runs with the next one that does
        return routine;
    }

    public void stop() {
        time.unsubscribe(onBeat);
    }

    private void onBeat() {
        long now = time.now();
        if (now >= due) {
            due = Lease.after(now, period);
            chore.request();
        }
    }
}
