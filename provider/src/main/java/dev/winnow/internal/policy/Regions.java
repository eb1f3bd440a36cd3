package dev.winnow.internal.policy;

import dev.winnow.ScanPolicy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The scan regions of one {@link Engine}. A region exists while it has items. */
final class Regions {
    /** Indexed by {@link Item#region} less one. */
    private final List<@Nullable Region> byId = new ArrayList<>();

    private final List<Region> all = new ArrayList<>();

    /** A part of the cache with a policy and a limit of its own. */
    static final class Region {
        final RegionSpec spec;
        final Policy policy;
        final byte id;

        long size;
        long weight;

        /** The engine's count of insertions when a scan last used this region. */
        long lastUsed;

        private Region(RegionSpec spec, int id) {
            this.spec = spec;
            this.id = (byte) id;
            this.policy = spec.policy() == ScanPolicy.MRU
                    ? new MruPolicy()
                    : spec.policy() == ScanPolicy.MFU ? new MfuPolicy() : new RingPolicy();
        }
    }

    List<Region> all() {
        return all;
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

    Region add(Item item, RegionSpec spec) {
        Region region = find(spec);
        if (region == null) {
            if (!byId.contains(null)) {
                byId.add(null);
            }
            region = new Region(spec, byId.indexOf(null) + 1);
            byId.set(region.id - 1, region);
            all.add(region);
        }
        region.policy.add(item);
        region.size++;
        region.weight += item.weight();
        item.region = region.id;
        return region;
    }

    void remove(Item item, Region region) {
        region.policy.remove(item);
        region.weight -= item.weight();
        item.region = 0;
        if (--region.size == 0) {
            byId.set(region.id - 1, null);
            all.remove(region);
        }
    }
}
