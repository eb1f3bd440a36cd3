package dev.winnow.internal.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The scan regions of one {@link Evictor}, and when they give way. A region exists while it has items. */
final class Regions {
    /** A region is stale once the cache has been offered this many times its size without it. */
    private static final int TURNOVERS_UNTIL_STALE = 16;

    /** Indexed by {@link Item#region} less one. */
    private final List<@Nullable Region> byId = new ArrayList<>();

    private final List<Region> all = new ArrayList<>();

    /** The clock by which regions age: how many new items the evictor has been offered. */
    private long newcomers;

    /** Of all regions together. */
    long weight;

    private final LongSupplier nanos;

    /** The region that has admitted a newcomer and has yet to get it. Making room may close it meanwhile. */
    private @Nullable Region receiving;

    Regions(LongSupplier nanos) {
        this.nanos = nanos;
    }

    List<Region> all() {
        return all;
    }

    void countNewcomer() {
        newcomers++;
    }

    @Nullable
    Region of(Item item) {
        return item.region == 0 ? null : byId.get(item.region - 1);
    }

    @Nullable
    Region find(@Nullable RegionSpec spec) {
        for (Region region : all) {
            if (region.spec.equals(spec)) {
                return region;
            }
        }
        return null;
    }

    /** Whether another region can be opened. */
    boolean hasRoom() {
        return all.size() < Byte.MAX_VALUE;
    }

    /** The least recently used region other than the given one. */
    @Nullable
    Region idlest(@Nullable Region except) {
        Region idlest = null;
        for (Region region : all) {
            if (region != except && (idlest == null || region.lastUsed < idlest.lastUsed)) {
                idlest = region;
            }
        }
        return idlest;
    }

    /** A region that a gain in weight has taken past its limit, perhaps even past {@link Long#MAX_VALUE}. */
    @Nullable
    Region overfull() {
        for (int i = 0; i < all.size(); i++) {
            if (Long.compareUnsigned(all.get(i).weight, all.get(i).spec.limit()) > 0) {
                return all.get(i);
            }
        }
        return null;
    }

    /**
     * Whether a region must make room in a full cache before the main policy does. Regions outlive their scans, so one that
     * is no longer used must give way: soon if regions hold most of the cache, and otherwise in the end.
     *
     * @param toScan whether the room is for another region
     */
    boolean mustGiveWay(Region region, boolean toScan, long cacheSize, long capacity) {
        long patience = weight <= capacity / 2 ? TURNOVERS_UNTIL_STALE * cacheSize : toScan ? 0 : cacheSize;
        return newcomers - region.lastUsed >= patience;
    }

    /** Notes that a scan wants a new item, and returns whether its region lets it in. */
    boolean admits(Item newcomer, RegionSpec spec, Supplier<@Nullable Item> victims) {
        receiving = null;
        Region region = find(spec);
        if (region == null) {
            return true;
        }
        region.recordUse(newcomer);
        boolean admitted = region.admits(newcomer, victims);
        if (!admitted) {
            region.lastUsed = newcomers; // a region that turns newcomers away is still in use
        } else if (newcomer.weight() != 0) {
            receiving = region;
        }
        return admitted;
    }

    void hit(Item item, Region region) {
        region.lastUsed = newcomers;
        region.recordUse(item);
        region.policy.hit(item);
    }

    void overwrite(Item item, Region region, long weightGain) {
        addWeight(region, weightGain);
        region.recordUse(item);
        region.policy.overwrite(item, weightGain);
    }

    void add(Item item, RegionSpec spec) {
        Region region = find(spec);
        if (region == null) {
            // One that was emptied for this item keeps its sketch and its clock.
            region = receiving != null && receiving.spec.equals(spec) ? receiving : newRegion(spec, item);
            all.add(region);
            byId.set(region.id - 1, region);
        }
        receiving = null;
        try {
            region.policy.add(item);
            region.size++;
        } finally {
            closeIfEmpty(region);
        }
        region.lastUsed = newcomers;
        addWeight(region, item.weight());
        item.region = region.id;
        item.pendingHits = 0; // from readers that found it before it had a region
    }

    void remove(Item item, Region region) {
        region.policy.remove(item);
        addWeight(region, -item.weight());
        item.region = 0;
        region.size--;
        closeIfEmpty(region);
    }

    private Region newRegion(RegionSpec spec, Item first) {
        if (!byId.contains(null)) {
            byId.add(null);
        }
        Region region = new Region(spec, byId.indexOf(null) + 1, first.weight(), nanos);
        region.recordUse(first);
        return region;
    }

    private void closeIfEmpty(Region region) {
        if (region.size == 0) {
            byId.set(region.id - 1, null);
            all.remove(region);
        }
    }

    private void addWeight(Region region, long gain) {
        region.weight += gain;
        weight += gain;
    }
}
