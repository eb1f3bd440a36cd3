package dev.winnow.internal.store;

import dev.winnow.internal.policy.Engine;
import dev.winnow.internal.policy.Item;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;

/** A policy run over hashes alone, to see what it would have kept. It honours weights and deadlines. */
final class Shadow {
    final Engine engine;

    Histogram victims = new Histogram();

    /** How many more hits than the real policy it has had, scaled up from its sample. */
    long lead;

    private final Map<Integer, Ghost> ghosts = new HashMap<>();

    /** The ghosts that have a deadline, soonest first. */
    private final SortedSet<Ghost> expiring = new TreeSet<>(
            Comparator.<Ghost>comparingLong(ghost -> ghost.deadline).thenComparingInt(Ghost::hash));

    private final Timekeeper time;

    Shadow(Engine engine, Timekeeper time) {
        this.engine = engine;
        this.time = time;
    }

    /** Reads a key, inserts it on a miss, and returns whether it was a hit. */
    boolean request(Node<?> node, boolean realHit) {
        Ghost ghost = ghosts.get(node.hash());
        // A real hit may have waited in a buffer, so the clock cannot tell whether it came in time.
        boolean hit = ghost != null && (realHit || !time.hasPassed(ghost.deadline));
        if (ghost != null && hit) {
            if (realHit) {
                setDeadline(ghost, node.deadline()); // reads may have moved it
            }
            if (ghost.weight == 0 && node.weight() != 0) {
                overwrite(node); // a hit overtook the insertion, and came before the weight was known
            } else {
                engine.hit(ghost);
            }
        } else {
            remove(node.hash());
            insert(node);
        }
        decayIfDue();
        return hit;
    }

    void overwrite(Node<?> node) {
        Ghost ghost = ghosts.get(node.hash());
        if (ghost == null) {
            insert(node);
        } else {
            long gain = node.weight() - ghost.weight;
            ghost.weight = node.weight();
            setDeadline(ghost, node.deadline());
            engine.overwrite(ghost, gain);
            trim();
        }
        decayIfDue();
    }

    void remove(int hash) {
        Ghost ghost = ghosts.remove(hash);
        if (ghost != null) {
            setDeadline(ghost, Lease.NEVER);
            engine.remove(ghost, false);
        }
    }

    void retain(IntPredicate hashes) {
        List.copyOf(ghosts.keySet()).stream().filter(hash -> !hashes.test(hash)).forEach(this::remove);
    }

    void resize(long capacity) {
        engine.setCapacity(capacity);
        trim();
    }

    private void insert(Node<?> node) {
        while (!expiring.isEmpty() && time.hasPassed(expiring.first().deadline)) {
            remove(expiring.first().hash());
        }
        Ghost ghost = new Ghost(node);
        if (engine.admits(ghost, null)) {
            for (Item victim; (victim = engine.victimFor(ghost, null)) != null; ) {
                evict(victim);
            }
            engine.add(ghost, null);
            ghosts.put(ghost.hash(), ghost);
            setDeadline(ghost, node.deadline());
        }
    }

    private void trim() {
        for (Item victim; (victim = engine.excess()) != null; ) {
            evict(victim);
        }
    }

    private void evict(Item victim) {
        victims.add(engine.frequency(victim));
        engine.remove(victim, true);
        ghosts.remove(victim.hash());
        setDeadline((Ghost) victim, Lease.NEVER);
    }

    private void setDeadline(Ghost ghost, long deadline) {
        if (deadline != ghost.deadline) {
            expiring.remove(ghost);
            ghost.deadline = deadline;
            if (deadline != Lease.NEVER) {
                expiring.add(ghost);
            }
        }
    }

    private void decayIfDue() {
        if (engine.isDecayDue()) {
            engine.decay();
        }
    }

    private static final class Ghost extends Item {
        long weight;
        long deadline = Lease.NEVER;

        Ghost(Node<?> node) {
            super(node.hash());
            weight = node.weight();
        }

        @Override
        public long weight() {
            return weight;
        }
    }
}
