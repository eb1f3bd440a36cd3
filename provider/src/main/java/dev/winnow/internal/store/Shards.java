package dev.winnow.internal.store;

import dev.winnow.EvictionPolicy;
import dev.winnow.HotKey;
import dev.winnow.internal.sketch.Hashing;
import dev.winnow.internal.sketch.SketchState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A store's shards, and what is asked of all of them together. */
public final class Shards<K> {
    private static final int SAVE_BATCH = 1024;

    /** Keeps two changes from each winning in some shards. Taken before any shard's lock. */
    private final ReentrantLock steering = new ReentrantLock();

    private final StoreSpec spec;
    private final List<Shard<K>> all;

    private final Consumer<Eviction<K>> announcer;

    private volatile EvictionPolicy policy;
    private volatile long capacity;

    Shards(
            StoreSpec spec,
            Scans scans,
            Timekeeper time,
            Executor sweeper,
            Consumer<Node<K>> reclaimer,
            Consumer<Eviction<K>> announcer) {
        this.spec = spec;
        this.all = IntStream.range(0, spec.shards())
                .mapToObj(index -> new Shard<>(spec, index, scans, time, sweeper, reclaimer))
                .toList();
        this.announcer = announcer;
        this.policy = spec.policy();
        this.capacity = spec.capacity();
    }

    Shard<K> of(int hash) {
        // A hash of its own, or a shard's keys would crowd into one part of its sketch. Saved sketches depend on it.
        return all.get(Hashing.reduce((int) Hashing.mix(hash + (2L << 32)), all.size()));
    }

    List<Shard<K>> all() {
        return all;
    }

    /** The shard that gives up the next victim when no newcomer decides that. */
    Shard<K> fullest() {
        return all.stream()
                .map(shard -> new Sized<>(shard, shard.call(ledger -> ledger.engine.size())))
                .max(Comparator.comparingLong(Sized::size))
                .orElseThrow()
                .shard();
    }

    public EvictionPolicy policy() {
        return policy;
    }

    public long capacity() {
        return capacity;
    }

    public long size() {
        return all.stream()
                .mapToLong(shard -> shard.call(ledger -> ledger.engine.size()))
                .sum();
    }

    public Census census() {
        return all.stream().map(Shard::census).reduce(Census::plus).orElseThrow();
    }

    public List<HotKey<K>> hotKeys() {
        return all.stream()
                .flatMap(shard -> shard.call(ledger -> ledger.observers.hotKeys()).stream())
                .sorted(Comparator.<HotKey<K>>comparingLong(HotKey::count).reversed())
                .limit(spec.hotKeys())
                .toList();
    }

    public void resetCounts() {
        all.forEach(Shard::resetCounts);
    }

    public void resize(long newCapacity) {
        List<@Nullable Eviction<K>> evictions = new ArrayList<>();
        steer(() -> {
            capacity = newCapacity;
            all.forEach(shard -> shard.run(ledger -> evictions.add(ledger.resize(shard.shareOf(newCapacity)))));
        });
        evictions.stream().filter(Objects::nonNull).forEach(announcer);
    }

    /** Changes the policy, and ends any {@link #challenge}. */
    public void setPolicy(EvictionPolicy newPolicy) {
        steer(() -> {
            all.forEach(shard -> shard.reconfigure(ledger -> {
                if (newPolicy != policy) {
                    ledger.engine.setKind(newPolicy);
                    ledger.observers.shadows.resetCounts();
                }
                ledger.observers.shadows.endChallenge(spec.shadows());
            }));
            policy = newPolicy;
        });
    }

    /**
     * Runs a policy as a shadow until the next change of policy, and reports if it does better than the real one.
     *
     * @param tolerance by what share of requests it must lead
     * @param onWin may run more than once, under a shard's lock, so it must only hand over to another thread
     */
    public void challenge(EvictionPolicy challenger, double tolerance, Runnable onWin) {
        all.forEach(shard -> shard.reconfigure(
                ledger -> ledger.observers.shadows.startChallenge(new Challenge(challenger, tolerance, onWin))));
    }

    /** Halves the counts of an exact engine. */
    public void decay() {
        all.forEach(shard -> shard.run(ledger -> {
            ledger.decay();
            ledger.observers.shadows.decay();
        }));
    }

    /** Each shard's sketch; or none, if the policy uses no sketch. */
    public List<SketchState> saveSketches() {
        List<SketchState> sketches = new ArrayList<>();
        for (Shard<K> shard : all) {
            SketchState saved = shard.<@Nullable SketchState>call(ledger -> ledger.engine.saveSketch());
            if (saved == null) {
                return List.of();
            }
            if (policy == EvictionPolicy.ADAPTIVE) {
                addResidents(shard, saved);
            }
            sketches.add(saved);
        }
        return sketches;
    }

    /** Returns false if the sketches were saved with other shards, or by another kind of policy. */
    public boolean restoreSketches(List<SketchState> sketches) {
        return sketches.size() == all.size()
                && IntStream.range(0, all.size())
                        .allMatch(i -> all.get(i).call(ledger -> ledger.engine.restoreSketch(sketches.get(i))));
    }

    /**
     * The adaptive policy's sketch knows only what was evicted. The other sketches count every use, and age, so an entry's
     * count of a lifetime would make it look more popular than it is.
     */
    private void addResidents(Shard<K> shard, SketchState saved) {
        Iterator<Node<K>> nodes = shard.table.nodes();
        while (nodes.hasNext()) {
            shard.run(ledger -> {
                for (int i = 0; i < SAVE_BATCH && nodes.hasNext(); i++) {
                    Node<K> node = nodes.next();
                    saved.counts().raise(node.hash(), (int) Math.min(Integer.MAX_VALUE, ledger.frequency(node)));
                }
            });
        }
    }

    private void steer(Runnable change) {
        steering.lock();
        try {
            change.run();
        } finally {
            steering.unlock();
        }
    }

    private record Sized<K>(Shard<K> shard, long size) {}
}
