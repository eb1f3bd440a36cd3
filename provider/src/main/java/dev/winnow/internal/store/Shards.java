package dev.winnow.internal.store;

import dev.winnow.EvictionPolicy;
import dev.winnow.HotKey;
import dev.winnow.internal.shadow.Comparison;
import dev.winnow.internal.shadow.RegressionDetector;
import dev.winnow.internal.sketch.Hashing;
import dev.winnow.internal.sketch.SketchState;
import dev.winnow.internal.time.Ticker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A store's shards, and what is asked of all of them together. */
public final class Shards<K> {
    private static final int SAVE_BATCH = 1024;

    /** Keeps two changes from each winning in some shards. Taken before any shard's lock. */
    private final ReentrantLock reconfiguring = new ReentrantLock();

    private final StoreSpec spec;
    private final List<Shard<K>> all;

    /** Set if there is only one shard, which spares a call the choice. */
    private final @Nullable Shard<K> only;

    private volatile EvictionPolicy policy;
    private volatile long capacity;

    Shards(StoreSpec spec, Scans scans, Ticker ticker, Executor sweeper, Consumer<Node<K>> reclaimer) {
        this.spec = spec;
        this.all = IntStream.range(0, spec.shards())
                .mapToObj(index -> new Shard<>(spec, index, scans, ticker, sweeper, reclaimer))
                .toList();

        this.only = all.size() == 1 ? all.get(0) : null;
        this.policy = spec.policy();
        this.capacity = spec.capacity();
    }

    Shard<K> of(Node<K> node) {
        return of(node.hash());
    }

    Shard<K> of(int hash) {
        if (only != null) {
            return only;
        }
        // A hash of its own, or a shard's keys would crowd into one part of its sketch. Saved sketches depend on it.
        return all.get(Hashing.reduce((int) Hashing.mix(hash + (2L << 32)), all.size()));
    }

    /** The key's node, which may have no live value. */
    @Nullable
    Node<K> find(K key) {
        int hash = key.hashCode();
        return of(hash).table.get(key, hash);
    }

    List<Shard<K>> all() {
        return all;
    }

    /** The shard that gives up the next victim when no newcomer decides that. */
    Shard<K> fullest() {
        return all.stream()
                .map(shard -> new Sized<>(shard, shard.call(state -> state.evictor.size())))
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
                .mapToLong(shard -> shard.call(state -> state.evictor.size()))
                .sum();
    }

    public long weight() {
        return stats().weight();
    }

    public SortedMap<Long, Long> victims() {
        return stats().victims();
    }

    public long decaySweeps() {
        return stats().decaySweeps();
    }

    public long decayNanos() {
        return stats().decayNanos();
    }

    public long bufferedHits() {
        return stats().bufferedHits();
    }

    public long droppedHits() {
        return stats().droppedHits();
    }

    public SortedMap<Long, Long> frequencies() {
        return stats().frequencies();
    }

    public Comparison comparison() {
        return stats().comparison();
    }

    public StoreStats stats() {
        return all.stream().map(Shard::stats).reduce(StoreStats::plus).orElseThrow();
    }

    public List<HotKey<K>> hotKeys() {
        return all.stream()
                .flatMap(shard -> shard.call(state -> state.observers.hotKeys()).stream())
                .sorted(Comparator.<HotKey<K>>comparingLong(HotKey::count).reversed())
                .limit(spec.hotKeys())
                .toList();
    }

    public void resetCounts() {
        all.forEach(Shard::resetCounts);
    }

    /** Returns the chains of evictions, for the caller to announce. */
    List<@Nullable Eviction<K>> resize(long newCapacity) {
        List<@Nullable Eviction<K>> evictions = new ArrayList<>();
        reconfigure(() -> {
            capacity = newCapacity;
            all.forEach(shard -> shard.run(state -> evictions.add(state.resize(shard.shareOf(newCapacity)))));
        });
        return evictions;
    }

    /** Changes the policy, and stops {@link #detectRegression}. */
    public void setPolicy(EvictionPolicy newPolicy) {
        reconfigure(() -> {
            all.forEach(shard -> shard.reconfigure(state -> {
                if (newPolicy != policy) {
                    state.evictor.setKind(newPolicy);
                    state.observers.shadows.resetCounts();
                }
                state.observers.shadows.stopDetector(spec.shadows());
            }));
            policy = newPolicy;
        });
    }

    /**
     * Runs a policy as a shadow until the next change of policy, and reports if it does better than the real one.
     *
     * @param tolerance by what share of requests it must lead
     * @param onRegression may run more than once, under a shard's lock, so it must only hand over to another thread
     */
    public void detectRegression(EvictionPolicy baseline, double tolerance, Runnable onRegression) {
        all.forEach(shard -> shard.reconfigure(state ->
                state.observers.shadows.startDetector(new RegressionDetector(baseline, tolerance, onRegression))));
    }

    /** Halves the counts of an exact policy. */
    public void decay() {
        all.forEach(shard -> shard.run(state -> {
            state.decay();
            state.observers.shadows.decay();
        }));
    }

    /** Each shard's sketch; or none, if the policy uses no sketch. */
    public List<SketchState> saveSketches() {
        List<SketchState> sketches = new ArrayList<>();
        for (Shard<K> shard : all) {
            SketchState saved = shard.<@Nullable SketchState>call(state -> state.evictor.saveSketch());
            if (saved == null) {
                return List.of();
            }
            if (shard.call(state -> state.evictor.sketchOmitsResidents())) {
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
                        .allMatch(i -> all.get(i).call(state -> state.evictor.restoreSketch(sketches.get(i))));
    }

    /**
     * The adaptive policy's sketch knows only what was evicted. The other sketches count every use, and age, so an entry's
     * count of a lifetime would make it look more popular than it is.
     */
    private void addResidents(Shard<K> shard, SketchState saved) {
        Iterator<Node<K>> nodes = shard.table.nodes();
        while (nodes.hasNext()) {
            shard.run(state -> {
                for (int i = 0; i < SAVE_BATCH && nodes.hasNext(); i++) {
                    Node<K> node = nodes.next();
                    saved.counts().raise(node.hash(), (int) Math.min(Integer.MAX_VALUE, state.frequency(node)));
                }
            });
        }
    }

    private void reconfigure(Runnable change) {
        reconfiguring.lock();
        try {
            change.run();
        } finally {
            reconfiguring.unlock();
        }
    }

    private record Sized<K>(Shard<K> shard, long size) {}
}
