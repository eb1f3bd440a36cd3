package dev.winnow.internal.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A shard's timer wheel, which is subscribed to the timer thread exactly while it holds a node. Not thread-safe. */
final class Timers {
    private final Timekeeper time;
    private final Runnable onBeat;
    private final TimerWheel wheel;

    private boolean subscribed;
    private boolean closed;

    Timers(Timekeeper time, Runnable onBeat) {
        this.time = time;
        this.onBeat = onBeat;
        this.wheel = new TimerWheel(time.now());
    }

    void schedule(Node<?> node) {
        if (node instanceof TimedNode<?> timed && node.isResident()) {
            if (!subscribed && !closed && node.deadline() != Lease.NEVER) {
                wheel.advance(time.now());
                subscribed = time.subscribe(onBeat);
            }
            wheel.schedule(timed);
        }
    }

    void cancel(Node<?> node) {
        if (node instanceof TimedNode<?> timed) {
            wheel.cancel(timed);
        }
    }

    /** Catches up with the clock. Returns whether some node may be due. */
    boolean advance() {
        wheel.advance(time.now());
        if (wheel.size() == 0) {
            unsubscribe();
        }
        return wheel.hasWork();
    }

    /** Returns some nodes that have expired, or null if there are no more to look at. */
    @Nullable
    List<TimedNode<?>> collectDue(int limit) {
        return advance() ? wheel.collectDue(time.now(), limit) : null;
    }

    List<TimedNode<?>> nodes() {
        return wheel.nodes();
    }

    /** Lets go of the timer thread for good. */
    void close() {
        closed = true;
        unsubscribe();
    }

    private void unsubscribe() {
        subscribed = false;
        time.unsubscribe(onBeat);
    }
}
