package dev.winnow.internal.store;

import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A shard's timer wheel, which is subscribed to the timer thread exactly while it holds a node. Not thread-safe. */
final class Timers {
    private final Ticker ticker;
    private final Runnable onTick;
    private TimerWheel wheel;

    private boolean subscribed;
    private boolean closed;

    Timers(Ticker ticker, Runnable onTick) {
        this.ticker = ticker;
        this.onTick = onTick;
        this.wheel = new TimerWheel(ticker.now());
    }

    void schedule(Node<?> node) {
        if (node instanceof TimedNode<?> timed && node.isResident()) {
            if (!subscribed && !closed && node.deadline() != Expiration.NEVER) {
                wheel.advance(ticker.now());
                subscribed = ticker.subscribe(onTick);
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
        wheel.advance(ticker.now());
        if (wheel.size() == 0) {
            unsubscribe();
        }
        return wheel.hasWork();
    }

    /** Returns some nodes that have expired, or null if there are no more to look at. */
    @Nullable
    List<TimedNode<?>> collectDue(int limit) {
        return advance() ? wheel.collectDue(ticker.now(), limit) : null;
    }

    /** Forgets every node, without touching any. */
    void clear() {
        wheel = new TimerWheel(ticker.now());
    }

    /** Lets go of the timer thread for good. */
    void close() {
        closed = true;
        unsubscribe();
    }

    private void unsubscribe() {
        subscribed = false;
        ticker.unsubscribe(onTick);
    }
}
