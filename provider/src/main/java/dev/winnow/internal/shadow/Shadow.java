package dev.winnow.internal.shadow;

import dev.winnow.internal.policy.Evictor;
import dev.winnow.internal.policy.Item;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;

/** A policy run over hashes alone, to see what it would have kept. It honours weights and deadlines. */
final class Shadow {
    final Evictor evictor;

    Histogram victims = new Histogram();

    /** How many more hits than the real policy it has had, scaled up from its sample. */
    long lead;

    private final Map<Integer, Ghost> ghosts = new HashMap<>();

    /** The ghosts that have a deadline, soonest first. */
    private final SortedSet<Ghost> expiring = new TreeSet<>(
            Comparator.<Ghost>comparingLong(ghost -> ghost.deadline).thenComparingInt(Ghost::hash));

    private final Ticker ticker;

    Shadow(Evictor evictor, Ticker ticker) {
        this.evictor = evictor;
        this.ticker = ticker;
    }

    /** Reads a key, inserts it on a miss, and returns whether it was a hit. */
    boolean request(ObservedEntry<?> entry, boolean realHit) {
        Ghost ghost = ghosts.get(entry.hash());
        // A real hit may have waited in a buffer, so the clock cannot tell whether it came in time.
        boolean hit = ghost != null && (realHit || !ticker.hasPassed(ghost.deadline));
        if (ghost != null && hit) {
            if (realHit) {
                setDeadline(ghost, entry.deadline()); // reads may have moved it
            }
            evictor.hit(ghost);
        } else {
            remove(entry.hash());
            evictor.recordMiss(entry.hash());
            insert(entry);
        }
        decayIfDue();
        return hit;
    }

    void overwrite(ObservedEntry<?> entry) {
        Ghost ghost = ghosts.get(entry.hash());
        if (ghost == null) {
            insert(entry);
        } else {
            long gain = entry.weight() - ghost.weight;
            ghost.weight = entry.weight();
            setDeadline(ghost, entry.deadline());
            evictor.overwrite(ghost, gain);
            trim();
        }
        decayIfDue();
    }

    void countUnseenUse() {
        evictor.countUnseenUse();
        decayIfDue();
    }

    void remove(int hash) {
        Ghost ghost = ghosts.remove(hash);
        if (ghost != null) {
            setDeadline(ghost, Expiration.NEVER);
            evictor.remove(ghost, false);
        }
    }

    void retain(IntPredicate hashes) {
        List.copyOf(ghosts.keySet()).stream().filter(hash -> !hashes.test(hash)).forEach(this::remove);
    }

    void resize(long capacity) {
        evictor.setCapacity(capacity);
        trim();
    }

    private void insert(ObservedEntry<?> entry) {
        while (!expiring.isEmpty() && ticker.hasPassed(expiring.first().deadline)) {
            remove(expiring.first().hash());
        }
        Ghost ghost = new Ghost(entry);
        if (evictor.admits(ghost, null)) {
            for (Item victim; (victim = evictor.victimFor(ghost, null)) != null; ) {
                evict(victim);
            }
            evictor.add(ghost, null);
            ghosts.put(ghost.hash(), ghost);
            setDeadline(ghost, entry.deadline());
        }
    }

    private void trim() {
        for (Item victim; (victim = evictor.excess()) != null; ) {
            evict(victim);
        }
    }

    private void evict(Item victim) {
        victims.add(evictor.frequency(victim));
        evictor.remove(victim, true);
        ghosts.remove(victim.hash());
        setDeadline((Ghost) victim, Expiration.NEVER);
    }

    private void setDeadline(Ghost ghost, long deadline) {
        if (deadline != ghost.deadline) {
            expiring.remove(ghost);
            ghost.deadline = deadline;
            if (deadline != Expiration.NEVER) {
                expiring.add(ghost);
            }
        }
    }

    private void decayIfDue() {
        if (evictor.isDecayDue()) {
            evictor.decay();
        }
    }

    private static final class Ghost extends Item {
        long weight;
        long deadline = Expiration.NEVER;

        Ghost(ObservedEntry<?> entry) {
            super(entry.hash());
            weight = entry.weight();
        }

        @Override
        public long weight() {
            return weight;
        }
    }
}
