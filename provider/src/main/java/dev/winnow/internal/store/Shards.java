package dev.winnow.internal.store;

import dev.winnow.EvictionPolicy;
import dev.winnow.HotKey;
import dev.winnow.ScanPolicy;
import dev.winnow.internal.concurrent.LockScope;
import dev.winnow.internal.shadow.Comparison;
import dev.winnow.internal.shadow.Histogram;
import dev.winnow.internal.shadow.RegressionDetector;
import dev.winnow.internal.sketch.Hashing;
import dev.winnow.internal.sketch.SketchState;
import dev.winnow.internal.store.ShardCounters.Total;
import dev.winnow.internal.time.Ticker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.Executor;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A store's shards, and what is asked of all of them together. */
public final class Shards<K> {
    final LockScope.Alarm alarm = new LockScope.Alarm();

    /** Keeps two changes from each winning in some shards. Taken before any shard's lock. */
    private final Object reconfiguring = new Object();

    private final StoreSpec spec;
    private final List<Shard<K>> all;

    /** Set if there is only one shard, which spares a call the choice. */
    private final @Nullable Shard<K> only;

    private volatile EvictionPolicy policy;

    Shards(StoreSpec spec, Scans scans, Ticker ticker, Executor sweeper, Consumer<Node<K>> reclaimer) {
        this.spec = spec;
        this.all = IntStream.range(0, spec.shards())
                .mapToObj(index -> new Shard<>(spec, index, scans, alarm, ticker, sweeper, reclaimer))
                .toList();

        this.only = all.size() == 1 ? all.get(0) : null;
        this.policy = spec.policy();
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
        return Collections.max(
                all, Comparator.comparingLong(shard -> shard.counters().get(Total.SIZE)));
    }

    public EvictionPolicy policy() {
        return policy;
    }

    /** The bound in force, which a resize lowers in steps. */
    public long capacity() {
        return sum(Total.CAPACITY);
    }

    public long size() {
        return sum(Total.SIZE);
    }

    /** Whether weights and the capacity are bytes of the heap. */
    public boolean isInBytes() {
        return spec.inBytes();
    }

    public long weight() {
        return sum(Total.WEIGHT);
    }

    /** For each range of frequencies, how many entries had one when they were evicted. */
    public SortedMap<Long, Long> victims() {
        return merge(shard -> shard.counters().victims.total(), Histogram::sum);
    }

    /** The same for one kind of region, or for the main policy if that is null. */
    public SortedMap<Long, Long> victimsOf(@Nullable ScanPolicy region) {
        return merge(
                shard -> shard.counters().victims.in(Victims.partOf(region)).toMap(), Histogram::sum);
    }

    public long decaySweeps() {
        return sum(Total.DECAY_SWEEPS);
    }

    public long decayNanos() {
        return sum(Total.DECAY_NANOS);
    }

    /** The hits that reached the policy through a buffer. */
    public long bufferedHits() {
        return sum(Total.BUFFERED_HITS);
    }

    /** The hits that were meant to and did not. */
    public long droppedHits() {
        return merge(Shard::droppedHits, Long::sum);
    }

    /** For each frequency, how many entries have it. Unlike the figures above, this and the following take the locks. */
    public SortedMap<Long, Long> frequencies() {
        return merge(shard -> shard.inspect(state -> state.evictor.distribution()), Histogram::sum);
    }

    public Comparison comparison() {
        return merge(shard -> shard.inspect(state -> state.observers.shadows.comparison()), Comparison::plus);
    }

    public List<HotKey<K>> hotKeys() {
        return all.stream()
                .flatMap(shard -> shard.inspect(state -> state.observers.hotKeys()).stream())
                .sorted(Comparator.<HotKey<K>>comparingLong(HotKey::count).reversed())
                .limit(spec.hotKeys())
                .toList();
    }

    public void resetCounts() {
        all.forEach(Shard::resetCounts);
    }

    /** @param announcer gets each batch of evictions, under no lock */
    void resize(long newCapacity, Consumer<@Nullable Eviction<K>> announcer) {
        reconfigure(() -> all.forEach(shard -> shard.maintain(state -> state.setBound(shard.shareOf(newCapacity)))));
        all.forEach(shard -> shard.shrink(announcer));
    }

    /** Changes the policy, and stops {@link #detectRegression}. */
    public void setPolicy(EvictionPolicy newPolicy) {
        reconfigure(() -> {
            for (Shard<K> shard : all) {
                shard.maintain(state -> {
                    if (newPolicy != state.evictor.kind()) {
                        state.evictor.setKind(newPolicy);
                        state.observers.shadows.resetCounts();
                    }
                    state.observers.shadows.stopDetector(spec.shadows());
                });
            }
            policy = newPolicy;
            for (Shard<K> shard : all) {
                while (shard.nextBatch(state -> state.evictor.migrate(Shard.BATCH))) {
                    // Calls go on meanwhile, each entry under the policy that has it.
                }
                shard.maintain(migrated -> {});
            }
        });
    }

    /**
     * Runs a policy as a shadow until the next change of policy, and reports if it does better than the real one.
     *
     * @param tolerance by what share of requests it must lead
     * @param onRegression may run more than once, under a shard's lock, so it must only hand over to another thread
     */
    public void detectRegression(EvictionPolicy baseline, double tolerance, Runnable onRegression) {
        all.forEach(shard -> shard.maintain(state ->
                state.observers.shadows.startDetector(new RegressionDetector(baseline, tolerance, onRegression))));
    }

    /** Halves the counts of an exact policy. */
    public void decay() {
        all.forEach(shard -> shard.maintain(state -> {
            state.decay();
            state.observers.shadows.decay();
        }));
    }

    /** Tells the policies of the uses that have been buffered. */
    public void drain() {
        all.forEach(shard -> shard.maintain(drained -> {}));
    }

    /** Each shard's sketch; or none, if the policy uses no sketch. */
    public List<SketchState> saveSketches() {
        List<SketchState> sketches = new ArrayList<>();
        for (Shard<K> shard : all) {
            SketchState saved = shard.<@Nullable SketchState>inspect(state -> state.evictor.saveSketch());
            if (saved == null) {
                return List.of();
            }
            if (shard.inspect(state -> state.evictor.sketchOmitsResidents())) {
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
                        .allMatch(i -> all.get(i).inspect(state -> state.evictor.restoreSketch(sketches.get(i))));
    }

    /**
     * The adaptive policy's sketch knows only what was evicted. The other sketches count every use, and age, so an entry's
     * count of a lifetime would make it look more popular than it is.
     */
    private void addResidents(Shard<K> shard, SketchState saved) {
        shard.forEachBatch(nodes -> shard.maintain(state -> {
            for (Node<K> node : nodes) {
                saved.counts().raise(node.hash(), (int) Math.min(Integer.MAX_VALUE, state.frequency(node)));
            }
        }));
    }

    private long sum(Total total) {
        long sum = 0;
        for (Shard<K> shard : all) {
            sum += shard.counters().get(total);
        }
        return sum;
    }

    private <T> T merge(Function<Shard<K>, T> figure, BinaryOperator<T> plus) {
        return all.stream().map(figure).reduce(plus).orElseThrow();
    }

    private void reconfigure(Runnable change) {
        synchronized (reconfiguring) {
            change.run();
        }
    }
}
