package dev.winnow.internal.remote;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.TreeSet;

/** Which of another instance's messages have arrived as events. They may come late, twice or out of order. */
final class Peer {
    /** The messages after a gap. */
    @GuardedBy("this")
    private final TreeSet<Long> early = new TreeSet<>();

    /** All messages up to this one have arrived, or have been made up for. */
    @GuardedBy("this")
    private long complete;

    /** The last message that is known to have been sent. */
    @GuardedBy("this")
    private long latest;

    /** What {@link #latest} was at the previous poll. */
    @GuardedBy("this")
    private long due;

    synchronized void heard(long sequence) {
        early.add(sequence);
        latest = Math.max(latest, sequence);
        skipTo(complete);
    }

    /** Takes all messages up to this one as heard. */
    synchronized void skipTo(long sequence) {
        complete = Math.max(complete, sequence);
        while (early.remove(complete + 1)) {
            complete++;
        }
        early.headSet(complete, true).clear();
    }

    synchronized boolean isComplete() {
        return complete >= latest;
    }

    synchronized boolean hasHeard(long sequence) {
        return sequence <= complete || early.contains(sequence);
    }

    /**
     * Notes the message that a poll found, and returns whether one has now been missing for a whole interval. The caller
     * then makes up for all that were sent so far.
     */
    synchronized boolean polled(long sequence) {
        boolean lost = complete < due;
        latest = Math.max(latest, sequence);
        due = latest;
        if (lost) {
            skipTo(latest);
        }
        return lost;
    }
}
