package dev.winnow.internal.policy;

import static java.util.Objects.requireNonNull;

import dev.winnow.EvictionPolicy;
import dev.winnow.ScanPolicy;
import dev.winnow.internal.sketch.CountMinSketch;
import dev.winnow.internal.sketch.FrequencySketch;
import dev.winnow.internal.sketch.SketchState;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded set of items: a main {@link Policy} with its {@link Tuning}, and any scan regions beside it. A live shard and
 * its shadows each run one.
 *
 * <p>To insert, ask {@link #admits}, evict each {@link #victimFor victim} until there is none, and {@link #add}.
 */
public final class Evictor {
    private static final int PINNED = 2;

    /** A newcomer is heavy if it needs room for more than this part of the capacity. */
    private static final int HEAVY_DIVISOR = 10;

    final Regions regions;

    /** Readers use it without the lock, to record a miss. */
    volatile Policy main;

    /** The former main policy, while it still has items. */
    @Nullable
    Policy outgoing;

    private final Links links = new Links();
    private final Tuning tuning;
    private final LongSupplier nanos;
    private final DecayClock clock;
    private final PolicyFactory policies;
    private final AdmissionGate gate = new AdmissionGate(0);

    private EvictionPolicy kind;

    /** Present while an exact policy is tuned to need it. */
    private @Nullable FrequencySketch sketch;

    /** The items of weight 0, whose eviction would free nothing. Made on first use. */
    private @Nullable FbrPolicy pinned;

    /** The {@link Item#holder} of the main policy's items, 0 or 1. The other number is the outgoing policy's. */
    private int generation;

    private long capacity;
    private long size;
    private long weight;

    /** @param nanos the time, which only a decay with a duration asks for */
    public Evictor(EvictionPolicy kind, Tuning tuning, long capacity, LongSupplier nanos) {
        this.nanos = nanos;
        this.regions = new Regions(nanos);
        this.clock = new DecayClock(tuning.decay(), nanos, () -> DecayClock.itemsThatFit(this.capacity, size, weight));
        this.policies = new PolicyFactory(tuning, links, clock);
        this.kind = kind;
        this.tuning = tuning;
        this.capacity = capacity;
        this.sketch = sketchFor(kind);
        this.main = policies.create(kind, sketch, generation);
    }

    public EvictionPolicy kind() {
        return kind;
    }

    public long capacity() {
        return capacity;
    }

    public long size() {
        return size;
    }

    public long weight() {
        return weight;
    }

    /** Whether a use of an item outside any region only needs {@link Item#addPendingHit}. */
    public boolean defersHits() {
        return main.defersHits() && outgoing == null;
    }

    public void setCapacity(long capacity) {
        this.capacity = capacity;
    }

    /** Begins a change of policy, once any earlier one is complete. {@link #migrate} moves the items. */
    public void setKind(EvictionPolicy newKind) {
        if (newKind != kind) {
            replaceMain(newKind, sketchFor(newKind));
        }
    }

    /** Moves some items, coldest first and with their frequencies, to the new policy. Returns whether any are left. */
    public boolean migrate(int limit) {
        for (int moved = 0; outgoing != null && moved < limit; moved++) {
            Item item = outgoing.coldest();
            if (item == null) {
                outgoing.close();
                outgoing = null;
            } else {
                move(item);
            }
        }
        return outgoing != null;
    }

    /** Notes a read from outside any scan, which brings an item of a region into the main policy. */
    public void hit(Item item) {
        Region region = regions.of(item);
        if (region != null) {
            regions.remove(item, region);
            item.setHolder(generation);
            main.add(item);
        }
        recordUse(item);
        mainOf(item).hit(item);
    }

    /** Notes a look-up that found nothing. Any thread may call this at any time. */
    public void recordMiss(int hash) {
        main.recordMiss(hash);
    }

    /** Notes a read from inside a scan, which leaves the main policy alone. */
    public void hitInScan(Item item) {
        Region region = regions.of(item);
        if (region != null) {
            regions.hit(item, region);
        }
    }

    /** Notes that a scan has opened whose region decays with each pass. */
    public void beginPass(RegionSpec scan) {
        Region region = regions.find(scan);
        if (region != null) {
            region.decay();
        }
    }

    /** The policy of the region that holds an item, if one does. */
    public @Nullable ScanPolicy scanPolicyOf(Item item) {
        Region region = regions.of(item);
        return region == null ? null : region.spec.policy();
    }

    /** The most that a resident item can come to weigh and still fit where it is. */
    public long limitFor(Item item) {
        Region region = regions.of(item);
        return region == null ? capacity : Math.min(capacity, region.spec.limit());
    }

    /** Notes a write to a resident item, whose weight has changed by so much. */
    public void overwrite(Item item, long weightGain) {
        weight += weightGain;
        Region region = regions.of(item);
        if (region == null) {
            recordUse(item);
            mainOf(item).overwrite(item, weightGain);
        } else {
            regions.overwrite(item, region, weightGain);
        }
        if (weightGain != 0 && (item.weight() == 0 || item.weight() == weightGain)) {
            move(item); // to or from the pinned ones
        }
    }

    /** Completes an {@link #overwrite} with no gain in weight that ran out of memory, after it had counted the use. */
    public void finishOverwrite(Item item) {
        policyOf(item).overwrite(item, 0);
    }

    /** Notes that a new item is wanted, and returns whether it may enter. */
    public boolean admits(Item item, @Nullable RegionSpec scan) {
        if (scan != null) {
            return scan.policy() != ScanPolicy.BYPASS
                    && item.weight() <= Math.min(capacity, scan.limit())
                    && regions.admits(item, scan, () -> victimFor(item, scan));
        }
        recordUse(item);
        if (item.weight() > capacity) {
            return false;
        }
        if (item.weight() - (capacity - weight) > capacity / HEAVY_DIVISOR
                && item.weight() > 1
                && !main.admitsHeavy(item)) {
            return false;
        }
        if (sketch == null || !tuning.tinyLfu()) {
            return true;
        }
        Item victim = victimFor(item, null);
        if (victim == null || victim.isInRegion() || gate.admits(item, victim, sketch)) {
            return true;
        }
        regions.countNewcomer(); // it too wanted the room that an unused region holds
        return false;
    }

    /** Whether a scan's region can take so much more within its own limit. */
    public boolean hasRoomIn(RegionSpec scan, long more) {
        Region own = regions.find(scan);
        return scan.policy() != ScanPolicy.BYPASS && (own == null ? 0 : own.weight) <= scan.limit() - more;
    }

    /** The next item to evict so that a newcomer fits, or null if it does. */
    public @Nullable Item victimFor(Item newcomer, @Nullable RegionSpec scan) {
        if (newcomer.weight() == 0) {
            return null;
        }
        Region own = scan == null ? null : regions.find(scan);
        if (own != null && own.weight > own.spec.limit() - newcomer.weight()) {
            return own.policy.victim();
        }
        Region oneTooMany = scan != null && own == null && !regions.hasRoom() ? regions.idlest(null) : null;
        if (oneTooMany != null) {
            return oneTooMany.policy.victim();
        }
        return weight > capacity - newcomer.weight() ? victim(own, scan != null, Policy::victim) : null;
    }

    /** The next item to evict after a resize or a gain in weight, or null if every limit holds. */
    public @Nullable Item excess() {
        Region overfull = regions.overfull();
        if (overfull != null) {
            return overfull.policy.victim();
        }
        // Unsigned, because an overwrite may have carried a huge total past Long.MAX_VALUE.
        return Long.compareUnsigned(weight, capacity) > 0 ? victim() : null;
    }

    /** The item that would make room for a newcomer from outside any scan. */
    public @Nullable Item victim() {
        return victim(null, false, Policy::victim);
    }

    /** Like {@link #victim}, with no effect on later calls. If all items are of weight 0, it is one of those. */
    public @Nullable Item peekVictim() {
        Item victim = victim(null, false, Policy::peekVictim);
        return victim == null && pinned != null ? pinned.victim() : victim;
    }

    public void add(Item item, @Nullable RegionSpec scan) {
        if (item.weight() == 0) {
            adopt(item, 1);
            return;
        }
        if (scan != null) {
            regions.countNewcomer();
            regions.add(item, scan);
        } else {
            if (sketch != null) {
                sketch.fit(size + 1);
            }
            item.setHolder(generation);
            main.add(item);
            regions.countNewcomer();
        }
        size++;
        weight += item.weight();
    }

    /** Allocates whatever the next eviction needs, so that it cannot fail half way. */
    public void prepareToEvict() {
        main.prepareToEvict();
    }

    /** Lets go of an item, either evicted for lack of room or removed for another reason. */
    public void remove(Item item, boolean evicted) {
        Region region = regions.of(item);
        if (region != null) {
            regions.remove(item, region);
        } else if (evicted && mainOf(item) == main) {
            main.evict(item);
        } else {
            mainOf(item).remove(item);
        }
        size--;
        weight -= item.weight();
    }

    public void replace(Item old, Item successor) {
        policyOf(old).replace(old, successor);
    }

    public long frequency(Item item) {
        long frequency = policyOf(item).frequency(item);
        boolean capped = pinned != null && policyOf(item) == pinned && main.isSelfTuning();
        return capped ? Math.min(CountMinSketch.MAX_COUNT, frequency + item.pendingHits) : frequency;
    }

    /** Lets time pass for a use of some item that this evictor is not told of. */
    public void countUnseenUse() {
        clock.countUse();
    }

    /** Whether enough uses have passed for a {@link #decay}. */
    public boolean isDecayDue() {
        return clock.isDue();
    }

    /** Ends an interval of decay, and returns whether that halved the main policy's counts. */
    public boolean decay() {
        clock.beginInterval();
        if (sketch != null) {
            sketch.halve();
        }
        if (pinned != null && !main.isSelfTuning()) {
            pinned.decay();
        }
        return main.decay();
    }

    public SortedMap<Long, Long> distribution() {
        SortedMap<Long, Long> distribution = main.distribution();
        List<SortedMap<Long, Long>> parts = new ArrayList<>();
        regions.all().forEach(region -> parts.add(region.policy.distribution()));
        if (outgoing != null) {
            parts.add(outgoing.distribution());
        }
        if (pinned != null) {
            parts.add(
                    main.isSelfTuning()
                            ? Sampling.distribution(pinned.counts.buckets(), this::frequency)
                            : pinned.distribution());
        }
        parts.forEach(part -> part.forEach((frequency, items) -> distribution.merge(frequency, items, Long::sum)));
        return distribution;
    }

    /** Whether {@link #saveSketch} knows only evicted items, so that the caller must add the residents. */
    public boolean sketchOmitsResidents() {
        return main.isSelfTuning();
    }

    /** A copy of the sketch, or null if none is in use. */
    public @Nullable SketchState saveSketch() {
        return sketch == null ? main.saveSketch() : sketch.save();
    }

    /** Starts from a saved sketch. Returns false if it is not of the kind in use. */
    public boolean restoreSketch(SketchState saved) {
        if (sketch == null) {
            return main.restoreSketch(saved);
        }
        if (saved.counts().depth() != FrequencySketch.DEPTH) {
            return false;
        }
        replaceMain(kind, new FrequencySketch(saved));
        migrate(Integer.MAX_VALUE);
        return true;
    }

    /** An empty evictor with this one's settings. */
    public Evictor emptyCopy() {
        return new Evictor(kind, tuning, capacity, nanos);
    }

    /** Makes an item of this evictor, which may be corrupt, not resident. It keeps its frequency for {@link #readmit}. */
    public void salvage(Item item) {
        if (item.isResident()) {
            long frequency = 1;
            try {
                frequency = frequency(item);
            } catch (RuntimeException corrupt) {
                // It starts again.
            }
            keepForReadmission(item, frequency);
            item.id = 0;
        }
        item.region = 0;
    }

    /** Takes in an item that an error has left out, if it fits. */
    public boolean readmit(Item item) {
        boolean fits = item.weight() <= capacity - weight;
        if (fits) {
            item.region = 0;
            adopt(item, Math.max(1, -item.bucketId));
        }
        return fits;
    }

    /** Corrects the totals, which an error may have kept from following a change. */
    public void recount(long size, long weight) {
        this.size = size;
        this.weight = weight;
    }

    /** An item that is not resident has no bucket, so that field is free. */
    private static void keepForReadmission(Item item, long frequency) {
        item.bucketId = (int) -Math.min(Integer.MAX_VALUE, frequency);
    }

    /** Takes a resident item to the policy where it now belongs. */
    private void move(Item item) {
        links.reserve(2);
        long frequency = frequency(item);
        remove(item, false);
        keepForReadmission(item, frequency);
        adopt(item, frequency);
    }

    private void adopt(Item item, long frequency) {
        if (item.weight() == 0 && pinned == null) {
            pinned = new FbrPolicy(links);
        }
        item.setHolder(item.weight() == 0 ? PINNED : generation);
        item.pendingHits = 0;
        mainOf(item).adopt(item, frequency);
        size++;
        weight += item.weight();
    }

    private void replaceMain(EvictionPolicy newKind, @Nullable FrequencySketch newSketch) {
        migrate(Integer.MAX_VALUE);
        Policy successor = policies.create(newKind, newSketch, 1 - generation);
        outgoing = main;
        main = successor;
        kind = newKind;
        sketch = newSketch;
        generation = 1 - generation;
    }

    private @Nullable Item mainVictim(Function<Policy, @Nullable Item> choice) {
        Item victim = outgoing == null ? null : choice.apply(outgoing);
        return victim == null ? choice.apply(main) : victim;
    }

    private Policy mainOf(Item item) {
        return item.holder() == generation ? main : requireNonNull(item.holder() == PINNED ? pinned : outgoing);
    }

    /** Unless a region is stale, the main policy gives up its items first, or no region could ever grow. */
    private @Nullable Item victim(@Nullable Region own, boolean forScan, Function<Policy, @Nullable Item> choice) {
        if (regions.all().isEmpty()) {
            return mainVictim(choice);
        }
        Region idlest = regions.idlest(own);
        if (idlest != null && regions.mustGiveWay(idlest, forScan, size, capacity)) {
            return idlest.policy.victim();
        }
        Item victim = mainVictim(choice);
        Region lastResort = idlest == null ? own : idlest;
        return victim != null || lastResort == null ? victim : lastResort.policy.victim();
    }

    private void recordUse(Item item) {
        clock.countUse();
        if (sketch != null) {
            sketch.record(item.hash());
        }
    }

    private Policy policyOf(Item item) {
        Region region = regions.of(item);
        return region == null ? mainOf(item) : region.policy;
    }

    /** The sketch that a policy needs under this tuning, if any. */
    private @Nullable FrequencySketch sketchFor(EvictionPolicy policy) {
        if (!policies.needsSketch(policy)) {
            return null;
        }
        return sketch != null ? sketch : FrequencySketch.startingAt(size, capacity);
    }
}
