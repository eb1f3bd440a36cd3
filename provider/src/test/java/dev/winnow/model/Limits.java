package dev.winnow.model;

import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The model's bounds: each shard's part of the capacity, and within it each scan region's part of the scan's size. */
final class Limits {
    record Region(ScanPolicy policy, long size, String decay, String admission) {}

    /** Which shard has each key. */
    record Layout(int shards, List<Integer> shardOfKey) {
        /** Shard n gets its first slot when the capacity passes n, so the least cache that keeps a key shows its shard. */
        static Layout of(WinnowCacheManager manager, int shards) {
            try (WinnowCache<Integer, Integer> probe = manager.createCache("probe", new WinnowConfiguration<>())) {
                return new Layout(
                        shards,
                        IntStream.range(0, Script.KEYS)
                                .mapToObj(key -> shardOf(key, probe))
                                .toList());
            }
        }

        private static int shardOf(int key, WinnowCache<Integer, Integer> probe) {
            probe.clear();
            for (int shard = 0; ; shard++) {
                probe.resize(shard + 1);
                probe.put(key, key);
                if (probe.containsKey(key)) {
                    return shard;
                }
            }
        }
    }

    private record Part(int shard, Region region) {}

    private final Layout layout;
    private final Map<Integer, Region> regionOfKey = new HashMap<>();
    long capacity;

    /** The caller's innermost scan, or null. */
    Region scan;

    Limits(Layout layout, long capacity) {
        this.layout = layout;
        this.capacity = capacity;
    }

    boolean isBypassing() {
        return scan != null && scan.policy == ScanPolicy.BYPASS;
    }

    void inserted(int key) {
        regionOfKey.put(key, scan);
    }

    void used(int key) {
        if (scan == null) {
            regionOfKey.remove(key);
        }
    }

    /** The keys of which one must go: those of a region that is over its limit, else those of such a shard, else none. */
    List<Integer> crowded(List<Integer> keys, ToLongFunction<Integer> weight) {
        List<Integer> inRegions =
                keys.stream().filter(key -> regionOfKey.get(key) != null).toList();
        List<Integer> crowded = overLimit(inRegions, key -> part(key, regionOfKey.get(key)), weight);
        return crowded.isEmpty()
                ? overLimit(keys, key -> part(key, new Region(null, capacity, "off", "off")), weight)
                : crowded;
    }

    private Part part(int key, Region whole) {
        int shard = layout.shardOfKey.get(key);
        long limit = (whole.size + layout.shards - 1 - shard) / layout.shards;
        return new Part(shard, new Region(whole.policy, limit, whole.decay, whole.admission));
    }

    private static List<Integer> overLimit(
            List<Integer> keys, Function<Integer, Part> partOf, ToLongFunction<Integer> weight) {
        return keys.stream().collect(Collectors.groupingBy(partOf)).entrySet().stream()
                .filter(part -> part.getValue().stream().mapToLong(weight).sum() > part.getKey().region.size)
                .flatMap(part -> part.getValue().stream())
                .toList();
    }
}
