package dev.winnow.internal.policy;

import static dev.winnow.internal.sketch.CountMinSketch.MAX_COUNT;

import dev.winnow.internal.sketch.SketchState;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A descendant of W-TinyLFU (Einziger, Friedman and Manes, 2017): a small window for newcomers, a main section, and a
 * frequency test between the two. It departs from that in three ways. Hits are recorded on the item as in CLOCK, so they need
 * no lock. The main section is LFU, not segmented LRU. And the window is sized by ghost lists as in ARC (Megiddo and Modha,
 * FAST 2003), not by hill climbing.
 *
 * <p>A hit only {@linkplain Item#addPendingHit adds a pending hit} to the item. All other work is done on a miss, where
 * pending hits are collected from the items that come up for eviction.
 *
 * <ul>
 *   <li>The <em>window</em> takes every newcomer, with the count that it had when last evicted, plus one. An item with
 *       pending hits gets a second chance but no count, so that a burst is not mistaken for popularity.
 *   <li>The <em>main</em> section is ordered by count. Its victim is the oldest item of the lowest count that has no
 *       pending hits; one that has them gets them added to its count and is filed again.
 *   <li>The item that is leaving the window replaces that victim only if its count is greater by more than one. In a
 *       loop the item seen last is always ahead by one, so without the margin the loop would never settle.
 *   <li>A miss of something that has just left the window grows the window, and one of something that has just left the
 *       main section shrinks it. A miss of something that left long ago grows it too, if the main section has room to
 *       spare: items whose count has aged to nothing.
 *   <li>All counts are halved at intervals. That forgets old favourites, and any count that was overestimated.
 * </ul>
 *
 * <p>Sections are measured in items whatever their weights, so the policy needs to know nothing of the bound.
 */
final class AdaptivePolicy implements Policy {
    private static final double MIN_WINDOW = 0.005;
    private static final double INITIAL_WINDOW = 0.01;
    private static final double MAX_WINDOW = 0.95;

    /** An item that main lost too soon costs more than one miss: it must come back through the gate. */
    private static final int MAIN_GHOST_WEIGHT = 2;

    /** Counts are halved after this many misses and collected hits per item. */
    private static final int AGING_PERIOD = 8;

    /** The most items with pending hits that one search for a victim passes over. */
    private static final int MAX_SECOND_CHANCES = 256;

    private final Links links;
    private final Bucket window;
    private final AgingBuckets main;

    /** Tiny until the first eviction shows how many items the cache holds. */
    private EvictionHistory history = new EvictionHistory(0);

    private double windowShare = INITIAL_WINDOW;
    private long size;
    private long usesSinceAging;

    AdaptivePolicy(Links links) {
        this.links = links;
        this.window = new Bucket(links, 0);
        this.main = new AgingBuckets(links);
    }

    @Override
    public boolean defersHits() {
        return true;
    }

    @Override
    public void add(Item item) {
        if (++usesSinceAging >= AGING_PERIOD * Math.max(Math.max(size + 1, history.items), 16)) {
            age();
        }
        links.register(item);
        size++;
        int inherited = history.inherit(item.hash());
        int growth = windowGrowth(item.hash(), inherited > 0);
        if (growth != 0) {
            windowShare = Math.max(MIN_WINDOW, Math.min(MAX_WINDOW, windowShare + (double) growth / size));
        }
        item.pendingHits = 0;
        item.windowCount = (byte) Math.min(MAX_COUNT, inherited + 1);
        window.enqueue(item);
        // Usually this is the item that won at the gate. After removals there may be many, so they go a few at a time.
        for (int moved = 0; moved <= MAIN_GHOST_WEIGHT + 1 && window.size > windowTarget(); moved++) {
            Item oldest = links.next(window);
            main.bucketFor(oldest.windowCount).take(oldest);
        }
    }

    @Override
    public void hit(Item item) {
        item.addPendingHit();
    }

    @Override
    public void remove(Item item) {
        release(item, Bucket.of(item, links));
    }

    @Override
    public void replace(Item old, Item successor) {
        links.replace(old, successor);
    }

    @Override
    public void prepareToEvict() {
        if (!history.suits(size)) {
            history = new EvictionHistory(size);
        }
    }

    @Override
    public void evict(Item item) {
        prepareToEvict();
        Bucket bucket = Bucket.of(item, links);
        history.counts.raise(item.hash(), count(item, bucket));
        (bucket == window ? history.leftWindow : history.leftMain).add(item.hash());
        release(item, bucket);
    }

    @Override
    public @Nullable Item victim() {
        Item victim = mainVictim();
        Item candidate = victim == null || window.size >= windowTarget() ? windowCandidate() : null;
        if (candidate == null || victim == null) {
            return victim == null ? candidate : victim;
        }
        return candidate.windowCount > main.lowestCount() + 1 ? victim : candidate;
    }

    /** The aged count plus the pending hits, from 1 to 15. */
    @Override
    public long frequency(Item item) {
        return Math.max(1, Math.min(MAX_COUNT, count(item, Bucket.of(item, links)) + item.pendingHits));
    }

    @Override
    public SortedMap<Long, Long> distribution() {
        return Sampling.distribution(buckets(), this);
    }

    @Override
    public @Nullable Item coldest() {
        Item item = main.first();
        return item == null ? window.oldest() : item;
    }

    @Override
    public void adopt(Item item, long frequency) {
        Bucket bucket = main.bucketFor(frequency);
        links.register(item);
        size++;
        item.pendingHits = 0;
        bucket.enqueue(item);
    }

    @Override
    public void close() {
        main.close();
        links.release(window);
    }

    @Override
    public boolean isSelfTuning() {
        return true;
    }

    @Override
    public SketchState saveSketch() {
        EvictionHistory saved = size <= history.items || history.suits(size) ? history : new EvictionHistory(size);
        return new SketchState(saved.counts.copy(), saved.items, usesSinceAging, windowShare);
    }

    @Override
    public boolean restoreSketch(SketchState saved) {
        if (saved.counts().depth() != EvictionHistory.DEPTH) {
            return false;
        }
        history = new EvictionHistory(saved.items(), saved.counts());
        usesSinceAging = saved.usesSinceAging();
        windowShare = Math.max(MIN_WINDOW, Math.min(MAX_WINDOW, saved.windowShare()));
        return true;
    }

    /** By how many items a miss of this hash changes the window. */
    private int windowGrowth(int hash, boolean seenBefore) {
        if (history.leftWindow.remove(hash)) {
            return 1;
        } else if (history.leftMain.remove(hash)) {
            return -MAIN_GHOST_WEIGHT;
        }
        if (main.lowestCount() > 0) {
            return 0;
        }
        // A full sketch reports many hashes that it never counted. Subtracting its answer for a hash that is known to
        // be
        // new cancels those false positives on average. It also cancels about half of the true ones, hence the factor.
        return 2 * ((seenBefore ? 1 : 0) - (history.counts.noise(hash) > 0 ? 1 : 0));
    }

    private @Nullable Item windowCandidate() {
        Item item = window.oldest();
        for (int chances = 0; item != null && collectHits(item) > 0 && chances < MAX_SECOND_CHANCES; chances++) {
            window.append(item);
            item = window.oldest();
        }
        return item;
    }

    private @Nullable Item mainVictim() {
        for (int chances = 0; ; chances++) {
            Item item = main.first();
            int pendingHits = item == null ? 0 : collectHits(item);
            if (item == null || pendingHits == 0 || chances == MAX_SECOND_CHANCES) {
                return item;
            }
            main.bucketFor(main.lowestCount() + pendingHits).take(item);
        }
    }

    private int collectHits(Item item) {
        int pendingHits = item.pendingHits;
        if (pendingHits != 0) {
            item.pendingHits = 0;
            usesSinceAging += pendingHits;
        }
        return pendingHits;
    }

    private void age() {
        main.halve();
        usesSinceAging = 0;
        history.counts.halve();
    }

    private void release(Item item, Bucket bucket) {
        history.bequeath(item.hash(), count(item, bucket));
        bucket.size--;
        links.release(item);
        size--;
    }

    private int count(Item item, Bucket bucket) {
        return bucket == window ? item.windowCount : (int) bucket.count;
    }

    private long windowTarget() {
        return Math.max(1, (long) (windowShare * size));
    }

    private List<Bucket> buckets() {
        List<Bucket> buckets = new ArrayList<>(main.ascending());
        buckets.add(window);
        return buckets;
    }
}
