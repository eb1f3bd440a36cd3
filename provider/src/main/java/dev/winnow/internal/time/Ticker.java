package dev.winnow.internal.time;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.winnow.internal.concurrent.Daemons;
import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * A provider's monotonic clock and its one timer thread. Times are nanoseconds since this object was made.
 *
 * <p>The thread runs only while some task is subscribed, which is while some entry has a deadline or some cache a
 * {@link PeriodicTask}. It also keeps a coarse clock, by noting the time on each tick. Reading the real clock costs several
 * times as much as a look-up, so a deadline that is more than a minute past the coarse time is taken to be in the future
 * without asking, and a read may renew it from the coarse time.
 */
public final class Ticker {
    private static final System.Logger LOG = System.getLogger("dev.winnow");
    private static final long TICK = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long SAFE_DISTANCE = TimeUnit.MINUTES.toNanos(1);

    /** Beyond this lies only the time that never comes, which needs no clock to judge. */
    private static final long FARTHEST = Expiration.NEVER - 1;

    private final LongSupplier source;
    private final LongSupplier wallClock;
    private final long origin;
    private final Executor threads;

    /** Deadlines after this time have not passed. While no thread keeps it current, it vouches for no real one. */
    private volatile long horizon = FARTHEST;

    @GuardedBy("this")
    private final Set<Runnable> tasks = new HashSet<>();

    @GuardedBy("this")
    private boolean running;

    /**
     * @param source a monotonic count of nanoseconds
     * @param wallClock milliseconds since 1970
     * @param threads starts the timer thread whenever it is needed
     */
    public Ticker(LongSupplier source, LongSupplier wallClock, Executor threads) {
        this.wallClock = wallClock;
        this.source = source;
        this.origin = source.getAsLong();
        this.threads = threads;
    }

    /** A ticker on the system's clock. */
    public static Ticker system() {
        return new Ticker(System::nanoTime, System::currentTimeMillis, Daemons::startTimer);
    }

    public long now() {
        return source.getAsLong() - origin;
    }

    /** The wall clock, which can jump. It is only for times that other machines read. */
    public long epochMillis() {
        return wallClock.getAsLong();
    }

    public boolean hasPassed(long deadline) {
        return deadline <= horizon && deadline <= now();
    }

    /**
     * Whether a deadline is far off and, unless the renewal is negative, has been renewed by that much since the last tick.
     */
    public boolean needsNoClock(long deadline, long renewal) {
        long bound = horizon;
        return deadline > bound && (renewal < 0 || deadline - bound + SAFE_DISTANCE == renewal);
    }

    /**
     * The time from which a read renews a deadline. That is the coarse time if the deadline is far off and would come no
     * closer, so an entry that is read often has its deadline written once per tick.
     */
    public long nowForRenewal(long deadline, long renewal) {
        long bound = horizon;
        long coarse = bound - SAFE_DISTANCE;
        return deadline > bound && bound != FARTHEST && deadline - coarse <= renewal ? coarse : now();
    }

    /**
     * Runs a task on every tick. It must be brief and call no user code.
     *
     * @return false if the machine has no thread to spare; the caller should try again later
     */
    public synchronized boolean subscribe(Runnable task) {
        try {
            tasks.add(task);
            if (!running) {
                threads.execute(this::run);
                running = true;
                noteTime();
            }
            return true;
        } catch (OutOfMemoryError noThread) {
            return false;
        }
    }

    public synchronized void unsubscribe(Runnable task) {
        tasks.remove(task);
    }

    /** Notes the time and runs each task once. */
    private void tick() {
        for (Runnable task : beginTick()) {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                LOG.log(Level.WARNING, "A timer task failed and will run again", e);
            }
        }
    }

    private void run() {
        do {
            Thread.interrupted(); // a set flag would turn the pause into a spin
            LockSupport.parkNanos(this, TICK);
            try {
                tick();
            } catch (Throwable noMemoryEvenToLog) {
                // Every cache relies on this thread, so it carries on.
            }
        } while (isStillNeeded());
    }

    private synchronized List<Runnable> beginTick() {
        noteTime();
        return List.copyOf(tasks);
    }

    private synchronized boolean isStillNeeded() {
        running = !tasks.isEmpty();
        if (!running) {
            horizon = FARTHEST;
        }
        return running;
    }

    private void noteTime() {
        horizon = Expiration.after(now(), SAFE_DISTANCE);
    }
}
