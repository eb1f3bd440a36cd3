package dev.winnow.internal.policy;

import static dev.winnow.internal.sketch.CountMinSketch.MAX_COUNT;

import dev.winnow.internal.sketch.SketchState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A descendant of W-TinyLFU (Einziger, Friedman and Manes, 2017): a window for newcomers, a main section, and a frequency
 * test between the two. Hits are recorded on the item as in CLOCK, so they need no lock, and are collected on misses. The main
 * section is LFU, not segmented LRU. And what {@link WindowSizer} learns from evicted keys takes the place of hill climbing.
 *
 * <p>An item is in one of four places.
 *
 * <ul>
 *   <li>The <em>window</em> takes a newcomer that follows a miss, with the count that it had when last evicted, plus one. An
 *       item with pending hits gets another lap, but only one count for all of them, so that a burst is not mistaken for
 *       popularity.
 *   <li>The {@link MainSection} is ordered by count. The item that is leaving the window replaces its victim only if its count
 *       is greater by more than one. In a loop the item seen last is always ahead by one, so without the margin the loop would
 *       never settle.
 *   <li>The <em>stale</em> queue holds items of the main section that a sweep has found idle for too long. They go first,
 *       with no test, which is how old favourites make way after a change of traffic.
 *   <li>The <em>written</em> queue takes a blind write, one that follows no miss. Nobody may be able to write it again, so it
 *       meets no test. It stays for a turnover while such items weigh less than half of all, and in any case while something
 *       that has been idle for longer can go. A hit gets it another lap, and many take it to the main section.
 * </ul>
 *
 * <p>All counts are halved at intervals, which forgets old popularity and any count that was overestimated.
 */
final class AdaptivePolicy implements Policy {
    /** The most items with pending hits that one search for a victim passes over, in each queue. */
    private static final int MAX_SECOND_CHANCES = 256;

    /** The most items that one insertion moves from a window that has shrunk. */
    private static final int MAX_OVERFLOW = 4;

    /** Counts are halved after this many insertions and collected hits per item. */
    private static final int AGING_PERIOD = 16;

    /** How many items an insertion sweeps if it is blind, or while items go stale within two turnovers. */
    private static final int FAST_SWEEP = 4;

    /** The count at which a blind write moves to the main section. */
    private static final int PROVEN_COUNT = 8;

    /** The least count that passes the gate against an item that was used once. */
    private static final int ESTABLISHED_COUNT = 3;

    /** The ticks for which an item with a smaller count must have lasted unused to count as established. */
    private static final int ESTABLISHED_IDLE_TIME = IdleClock.TICKS_PER_TURNOVER / 2;

    /** That time is shorter beside a window under this share, which has little to spill. */
    private static final double SMALL_WINDOW = 1.0 / 16;

    /** The ticks after which a burst is over, so that a sweep may collect the hits of an item in the window. */
    private static final int BURST_TIME = IdleClock.TICKS_PER_TURNOVER * 3 / 8;

    /** While nothing can go stale, one insertion in so many sweeps an item, to keep its stamp from wrapping. */
    private static final int IDLE_SWEEP_INTERVAL = 4;

    /** How many items the sweep fetches from memory at a time. */
    private static final int READ_AHEAD = 16;

    /** The count of a queue whose items each have their own. */
    private static final int OWN_COUNTS = -1;

    private final Links links;
    private final Bucket window;
    private final Bucket written;
    private final Bucket stale;
    private final MainSection main;
    private final WindowSizer sizer = new WindowSizer();
    private final Predicate<Item> isOwn;
    private final IdleClock clock = new IdleClock();

    /** Null until the first eviction shows how many items the cache holds. Readers use it without the lock. */
    private @Nullable EvictionHistory history;

    private final RecentMisses misses = new RecentMisses();

    /** While a peek is under way, what it must undo, latest first. */
    private @Nullable Deque<Runnable> undo;

    private long size;
    private long weight;
    private long writtenWeight;
    private long usesSinceAging;
    private int sweepPosition;

    AdaptivePolicy(Links links, Predicate<Item> isOwn) {
        this.links = links;
        this.isOwn = isOwn;
        this.window = new Bucket(links, OWN_COUNTS);
        this.written = new Bucket(links, OWN_COUNTS);
        this.stale = new Bucket(links, OWN_COUNTS);
        this.main = new MainSection(links);
    }

    @Override
    public boolean defersHits() {
        return true;
    }

    @Override
    public boolean isSelfTuning() {
        return true;
    }

    @Override
    public void recordMiss(int hash) {
        misses.add(hash);
        EvictionHistory current = history;
        if (current != null) {
            current.reuse.recordRequest(hash);
        }
    }

    @Override
    public void add(Item item) {
        boolean blind = !misses.remove(item.hash());
        misses.fit(size);
        register(item);
        writtenWeight += blind ? item.weight() : 0;
        if (blind && history != null) {
            history.reuse.recordRequest(item.hash());
        }
        item.setOwnCount(1 + (history == null ? 0 : history.inherit(item.hash())));
        (blind ? written : window).enqueue(item);
        // Usually this is the item that won at the gate. After removals there may be many, so they go a few at a time.
        for (int moved = 0; moved < MAX_OVERFLOW && window.size > windowTarget(); moved++) {
            Item oldest = links.next(window);
            main.bucketFor(oldest, oldest.ownCount()).take(oldest);
        }
        passTime(blind);
    }

    @Override
    public void hit(Item item) {
        item.addPendingHit();
    }

    @Override
    public void overwrite(Item item, long weightGain) {
        Bucket bucket = Bucket.of(item, links);
        weight += weightGain;
        writtenWeight += bucket == written ? weightGain : 0;
        hit(item);
        if (weightGain != 0 && !hasOwnCount(bucket)) {
            promote(item); // to the class of its new weight
        }
    }

    @Override
    public void remove(Item item) {
        Bucket bucket = Bucket.of(item, links);
        if (history != null) {
            history.bequeath(item.hash(), count(item, bucket));
        }
        bucket.size--;
        links.release(item);
        size--;
        weight -= item.weight();
        writtenWeight -= bucket == written ? item.weight() : 0;
    }

    @Override
    public void replace(Item old, Item successor) {
        links.replace(old, successor);
    }

    @Override
    public void prepareToEvict() {
        history();
    }

    @Override
    public void evict(Item item) {
        EvictionHistory evicted = history();
        Bucket bucket = Bucket.of(item, links);
        evicted.counts.raise(item.hash(), count(item, bucket));

        evicted.reuse.recordEviction(item.hash(), isEstablished(item, bucket));
        if (bucket == stale) {
            sizer.recordStaleEviction(size);
        }
        remove(item);
    }

    @Override
    public @Nullable Item victim() {
        Item idle = firstWithoutHits(stale);
        if (idle != null) {
            return idle;
        }
        Item other = gateLoser();
        for (int chances = 0; written.size > 0; chances++) {
            Item oldest = links.next(written);
            int age = clock.idleTime(oldest);
            boolean isProtected = age <= IdleClock.TICKS_PER_TURNOVER && writtenWeight <= weight / 2;
            if (other != null && (isProtected || age < clock.idleTime(other))) {
                return other;
            } else if (oldest.pendingHits == 0 || chances == MAX_SECOND_CHANCES) {
                return oldest;
            }
            promote(oldest);
        }
        return other == null ? gateLoser() : other;
    }

    @Override
    public @Nullable Item peekVictim() {
        long uses = usesSinceAging;
        long writtenBefore = writtenWeight;
        Deque<Runnable> steps = new ArrayDeque<>();
        undo = steps;
        try {
            return victim();
        } finally {
            undo = null;
            usesSinceAging = uses;
            writtenWeight = writtenBefore;
            while (!steps.isEmpty()) {
                steps.pop().run();
            }
        }
    }

    /** One that is far heavier than its victims must have been asked for more often than they were. */
    @Override
    public boolean admitsHeavy(Item newcomer) {
        Item victim = victim();
        if (victim == null || MainSection.classOf(victim) + 2 > MainSection.classOf(newcomer)) {
            return true;
        }
        EvictionHistory evicted = history();
        int count = evicted.counts.estimate(newcomer.hash()) + 1;
        Item rival = mainVictim();
        if (count > frequency(rival == null ? victim : rival) + 1) {
            return true;
        }
        evicted.counts.raise(newcomer.hash(), count);
        usesSinceAging += size / 2; // or a cache that is asked for nothing else would never forget
        ageIfDue();
        return false;
    }

    /** The aged count plus the pending hits, from 1 to 15. */
    @Override
    public long frequency(Item item) {
        return Math.max(1, Math.min(MAX_COUNT, count(item, Bucket.of(item, links)) + item.pendingHits));
    }

    @Override
    public SortedMap<Long, Long> distribution() {
        return Sampling.distribution(buckets(), this::frequency);
    }

    @Override
    public @Nullable Item coldest() {
        Bucket lowest = stale.size > 0 ? stale : main.lowest();
        return (lowest != null ? lowest : written.size > 0 ? written : window).oldest();
    }

    @Override
    public void adopt(Item item, long frequency) {
        Bucket bucket = main.bucketFor(item, frequency);
        register(item);
        bucket.enqueue(item);
    }

    @Override
    public void close() {
        buckets().forEach(links::release);
    }

    @Override
    public SketchState saveSketch() {
        EvictionHistory saved =
                history != null && (size <= history.items || history.suits(size)) ? history : new EvictionHistory(size);
        return new SketchState(saved.counts.copy(), saved.items, usesSinceAging, sizer.share());
    }

    @Override
    public boolean restoreSketch(SketchState saved) {
        if (saved.counts().depth() != EvictionHistory.DEPTH) {
            return false;
        }
        history = new EvictionHistory(saved.items(), saved.counts());
        usesSinceAging = saved.usesSinceAging();
        sizer.setShare(saved.windowShare());
        return true;
    }

    private void register(Item item) {
        links.register(item);
        size++;
        weight += item.weight();
        item.pendingHits = 0;
        clock.stamp(item);
    }

    /**
     * Whether a larger main section, rather than a larger window, is what would have kept an item. A window that shrinks
     * spills its items into the main section untested, and they are the first to go from there. If their returns counted
     * against the window, each loss of room would bring on the next.
     */
    private boolean isEstablished(Item item, Bucket bucket) {
        double longEnough = ESTABLISHED_IDLE_TIME * Math.min(1, sizer.share() / SMALL_WINDOW);
        return bucket != window
                && bucket != written
                && (count(item, bucket) >= ESTABLISHED_COUNT || clock.idleTime(item) >= longEnough);
    }

    /** The loser of the window's oldest item and the main section's victim. */
    private @Nullable Item gateLoser() {
        Item victim = mainVictim();
        Item candidate = victim == null || window.size >= windowTarget() ? firstWithoutHits(window) : null;
        if (candidate == null || victim == null) {
            return victim == null ? candidate : victim;
        }
        int candidateClass = MainSection.classOf(candidate);
        int victimClass = MainSection.classOf(victim);
        long victimCount = Bucket.of(victim, links).count;
        boolean wins = candidateClass == victimClass
                ? candidate.ownCount() > victimCount + 1
                : MainSection.score(candidateClass, candidate.ownCount()) > MainSection.score(victimClass, victimCount);
        return wins ? victim : candidate;
    }

    private @Nullable Item mainVictim() {
        for (int chances = 0; ; chances++) {
            Bucket lowest = main.lowest();
            Item item = lowest == null ? null : lowest.oldest();
            if (item == null || item.pendingHits == 0 || chances == MAX_SECOND_CHANCES) {
                return item;
            }
            promote(item);
        }
    }

    private @Nullable Item firstWithoutHits(Bucket queue) {
        for (int chances = 0; queue.size > 0; chances++) {
            Item item = links.next(queue);
            if (item.pendingHits == 0 || chances == MAX_SECOND_CHANCES) {
                return item;
            }
            promote(item);
        }
        return null;
    }

    /** Collects an item's pending hits, and queues it again. In the window a burst of them counts as one. */
    private void promote(Item item) {
        Bucket from = Bucket.of(item, links);
        int hits = item.pendingHits;
        int count = count(item, from) + (from == window ? 1 : hits);
        boolean laps = from == window || (from == written && count < PROVEN_COUNT);
        Bucket to = laps ? from : main.bucketFor(item, count);
        if (undo != null) {
            undo.push(restorer(item, from, hits));
        }
        item.setOwnCount(count);
        writtenWeight -= from == written && !laps ? item.weight() : 0;
        item.pendingHits = 0;
        usesSinceAging += hits;
        clock.stamp(item);
        to.take(item);
    }

    /** Puts the oldest item of a queue back as it is now. */
    private Runnable restorer(Item item, Bucket queue, int hits) {
        byte stamp = item.stamp;
        int ownCount = item.ownCount();
        return () -> {
            (hasOwnCount(queue) ? queue : main.bucketFor(item, queue.count)).take(item);
            queue.prepend(item);
            item.stamp = stamp;
            item.setOwnCount(ownCount);
            item.pendingHits = (byte) Math.min(MAX_COUNT, item.pendingHits + hits);
        };
    }

    private void passTime(boolean blind) {
        usesSinceAging++;
        ageIfDue();
        int ticks = clock.countInsertion(size);
        if (ticks > 0 && history != null) {
            sizer.update(history.reuse, ticks, size);
        }
        if (blind || sizer.staleAfter() < 2 * IdleClock.TICKS_PER_TURNOVER) {
            for (int i = 0; i < FAST_SWEEP; i++) {
                sweepNext();
            }
        } else if (sizer.staleAfter() < IdleClock.LONGEST_IDLE || usesSinceAging % IDLE_SWEEP_INTERVAL == 0) {
            sweepNext();
        }
    }

    /**
     * Looks at the next item by number. Collecting hits early keeps stamps, the written queue and a large window close to
     * true recency. Left to the end of the queue, a run of items with hits would be passed over at once, and the newcomers
     * behind it evicted before their time.
     */
    private void sweepNext() {
        sweepPosition = sweepPosition < links.highest() ? sweepPosition + 1 : 1;
        if (sweepPosition % READ_AHEAD == 0) {
            links.prefetch(sweepPosition, READ_AHEAD);
        }
        Item item = links.find(sweepPosition);
        if (item == null || item instanceof ItemQueue || !isOwn.test(item)) {
            return;
        }
        clock.preventWrap(item);
        Bucket bucket = Bucket.of(item, links);
        if (item.pendingHits > 0 && (bucket != window || clock.idleTime(item) >= BURST_TIME)) {
            promote(item);
        } else if (!hasOwnCount(bucket) && clock.idleTime(item) > sizer.staleAfter()) {
            item.setOwnCount((int) bucket.count);
            stale.take(item);
        }
    }

    private void ageIfDue() {
        if (usesSinceAging >= AGING_PERIOD * Math.max(Math.max(size, history == null ? 0 : history.items), 16)) {
            usesSinceAging = 0;
            main.halve();
            if (history != null) {
                history.counts.halve();
            }
        }
    }

    private EvictionHistory history() {
        if (history == null || !history.suits(size)) {
            history = new EvictionHistory(size);
        }
        return history;
    }

    private static boolean hasOwnCount(Bucket bucket) {
        return bucket.count == OWN_COUNTS;
    }

    private static int count(Item item, Bucket bucket) {
        return hasOwnCount(bucket) ? item.ownCount() : (int) bucket.count;
    }

    private long windowTarget() {
        return Math.max(1, (long) (sizer.share() * (size - written.size)));
    }

    private List<Bucket> buckets() {
        List<Bucket> buckets = new ArrayList<>(List.of(stale, written, window));
        buckets.addAll(main.buckets());
        return buckets;
    }
}
