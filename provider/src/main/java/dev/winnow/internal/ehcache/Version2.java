package dev.winnow.internal.ehcache;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.support.Text;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads Ehcache 2's {@code <ehcache>}. A cache inherits nothing from {@code <defaultCache>}, and 0 means no limit. */
final class Version2 {
    private static final String HEAP = "maxBytesLocalHeap";
    private static final String OFF_HEAP = "maxBytesLocalOffHeap";
    private static final String DISK = "maxBytesLocalDisk";

    /** Besides what is read, these say nothing of a cache, or tune only such parts as are reported where they are used. */
    private static final Set<String> KNOWN_IN_ROOT = Set.of(
            "cache",
            "defaultCache",
            HEAP,
            OFF_HEAP,
            DISK,
            "name",
            "updateCheck",
            "monitoring",
            "dynamicConfig",
            "defaultTransactionTimeoutInSeconds",
            "diskStore",
            "sizeOfPolicy");

    private static final Set<String> KNOWN_IN_CACHE = Set.of(
            "name",
            "maxEntriesLocalHeap",
            "maxElementsInMemory",
            "maxEntriesLocalDisk",
            "maxElementsOnDisk",
            HEAP,
            OFF_HEAP,
            DISK,
            "maxMemoryOffHeap",
            "overflowToDisk",
            "overflowToOffHeap",
            "diskPersistent",
            "persistence",
            "eternal",
            "timeToLiveSeconds",
            "timeToIdleSeconds",
            "memoryStoreEvictionPolicy",
            "copyOnRead",
            "copyOnWrite",
            "statistics",
            "transactionalMode",
            "diskSpoolBufferSizeMB",
            "diskExpiryThreadIntervalSeconds",
            "diskAccessStripes",
            "clearOnFlush",
            "logging",
            "sizeOfPolicy");

    private static final Map<String, EvictionPolicy> POLICIES =
            Map.of("lru", EvictionPolicy.LRU, "lfu", EvictionPolicy.FBR);

    private static final Map<String, Long> SUFFIXES =
            Map.of("k", 1L << 10, "m", 1L << 20, "g", 1L << 30, "t", 1L << 40);

    private final Element root;

    /** 0 until a cache needs it. */
    private long heapPoolShare;

    Version2(Element root) {
        this.root = root;
    }

    void readInto(EhcacheFile file) {
        file.losses.addAll(root.otherThan(KNOWN_IN_ROOT));
        root.child("defaultCache").ifPresent(cache -> file.setDefault(define(cache)));
        for (Element cache : root.children("cache")) {
            Value name = cache.required("name");
            file.declare(name, name.string(), define(cache));
        }
    }

    private CacheDefinition define(Element element) {
        CacheDefinition cache = new CacheDefinition(element);
        readTiers(element, cache);
        if (isOn(element, "eternal")) {
            cache.neverExpire();
        } else {
            lifetime(element, "timeToLiveSeconds").ifPresent(cache.configuration::setExpireAfterWrite);
            lifetime(element, "timeToIdleSeconds").ifPresent(cache.configuration::setExpireAfterAccess);
        }
        cache.configuration.setStoreByValue(isOn(element, "copyOnRead") || isOn(element, "copyOnWrite"));
        element.attribute("statistics").map(Value::isTrue).ifPresent(cache.configuration::setStatisticsEnabled);
        element.attribute("memoryStoreEvictionPolicy").map(Value::string).ifPresent(name -> {
            EvictionPolicy policy = POLICIES.get(name.toLowerCase(Locale.ROOT));
            if (policy == null) {
                cache.losses.add("memoryStoreEvictionPolicy=" + Text.quote(name));
            } else {
                cache.configuration.setPolicy(policy);
            }
        });
        element.attribute("transactionalMode")
                .map(Value::string)
                .filter(mode -> !mode.equalsIgnoreCase("off"))
                .ifPresent(mode -> cache.losses.add("transactionalMode=" + Text.quote(mode)));
        cache.losses.addAll(element.otherThan(KNOWN_IN_CACHE));
        return cache;
    }

    private static Optional<Duration> lifetime(Element cache, String attribute) {
        return cache.attribute(attribute)
                .map(seconds -> seconds.duration(ChronoUnit.SECONDS))
                .filter(lifetime -> !lifetime.isZero());
    }

    private void readTiers(Element element, CacheDefinition cache) {
        String strategy = element.child("persistence")
                .map(persistence -> persistence.required("strategy").string())
                .orElse("none");
        boolean swaps = strategy.equalsIgnoreCase("localTempSwap");
        if (isOn(element, "diskPersistent") || !(swaps || strategy.equalsIgnoreCase("none"))) {
            cache.losses.add("persistence");
        }
        long heapBytes = bytes(element, HEAP);
        if (sharesHeapPool(element)) {
            heapBytes = shareOfHeapPool();
            cache.losses.add("a pool shared with other caches (it gets an equal part; see winnow.memory-budget)");
        }
        long offHeapBytes = bytes(element, OFF_HEAP, "maxMemoryOffHeap");
        long diskBytes = bytes(element, DISK);
        boolean offHeap =
                element.attribute("overflowToOffHeap").map(Value::isTrue).orElse(true);
        boolean disk =
                swaps || element.attribute("overflowToDisk").map(Value::isTrue).orElse(diskBytes > 0);
        cache.tiers = new Tiers(
                entries(element, heapBytes, "maxEntriesLocalHeap", "maxElementsInMemory"),
                heapBytes,
                offHeap ? offHeapBytes : 0,
                disk ? diskBytes : 0,
                disk ? entries(element, diskBytes, "maxEntriesLocalDisk", "maxElementsOnDisk") : 0);
    }

    private boolean sharesHeapPool(Element cache) {
        return pool(HEAP) > 0 && ownBytes(cache, HEAP) == 0;
    }

    /** An equal part of what the caches with a size of their own leave, so that together they stay within the pool. */
    private long shareOfHeapPool() {
        if (heapPoolShare == 0) {
            long left = pool(HEAP);
            int sharers =
                    root.child("defaultCache").filter(this::sharesHeapPool).isPresent() ? 1 : 0;
            for (Element cache : root.children("cache")) {
                left = Math.max(0, left - ownBytes(cache, HEAP));
                sharers += sharesHeapPool(cache) ? 1 : 0;
            }
            heapPoolShare = Math.max(1, left / sharers);
        }
        return heapPoolShare;
    }

    /** A tier with no size in entries or in bytes has no limit. */
    private static long entries(Element cache, long bytes, String... names) {
        long entries = cache.attribute(names).map(Value::number).orElse(0L);
        return entries == 0 && bytes == 0 ? Tiers.UNLIMITED : entries;
    }

    /** A cache with no size of its own draws on the manager's pool, and a percentage is of that pool. */
    private long bytes(Element cache, String... names) {
        long own = ownBytes(cache, names);
        return own > 0 ? own : pool(names);
    }

    private long ownBytes(Element cache, String... names) {
        return cache.attribute(names).map(size -> bytes(size, pool(names))).orElse(0L);
    }

    private long pool(String... names) {
        return root.attribute(names)
                .map(size -> bytes(size, Runtime.getRuntime().maxMemory()))
                .orElse(0L);
    }

    private static long bytes(Value size, long whole) {
        String text = size.string().toLowerCase(Locale.ROOT);
        int last = Math.max(0, text.length() - 1);
        String suffix = text.substring(last);
        if (suffix.equals("%") && whole == 0) {
            throw size.mistake("is a share of a size that <ehcache> does not give");
        }
        long unit = suffix.equals("%") ? whole / 100 : SUFFIXES.getOrDefault(suffix, 0L);
        return unit == 0 ? size.number() : new Value(size.owner(), size.label(), text.substring(0, last)).times(unit);
    }

    private static boolean isOn(Element element, String attribute) {
        return element.attribute(attribute).filter(Value::isTrue).isPresent();
    }
}
