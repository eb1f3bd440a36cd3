package dev.winnow.faults;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Configurations that between them use each policy and each feature of the store. */
enum Setup {
    ADAPTIVE(EvictionPolicy.ADAPTIVE),
    FBR(EvictionPolicy.FBR),
    MFU_WITH_DECAY(EvictionPolicy.MFU),
    FBR_WITH_WINDOW(EvictionPolicy.FBR),
    MRU_BY_VALUE(EvictionPolicy.MRU),
    LRU_WITH_EXPIRY(EvictionPolicy.LRU),
    WEIGHTS(EvictionPolicy.ADAPTIVE),
    LISTENERS(EvictionPolicy.ADAPTIVE),
    DATABASE(EvictionPolicy.FBR),
    SHADOWS_AND_HOT_KEYS(EvictionPolicy.LRU),
    TINYLFU_ESTIMATED(EvictionPolicy.FBR),
    SHARDS(EvictionPolicy.ADAPTIVE),
    COLLIDING_KEYS(EvictionPolicy.LRU);

    /** Enough for the table and the policy's arrays to grow. */
    static final int CAPACITY = 36;

    static final Duration LIFETIME = Duration.ofMinutes(10);

    private static final int KEYS = CAPACITY + 6;
    private static final List<String> PLAIN =
            IntStream.range(0, KEYS).mapToObj(number -> "k" + number).toList();
    private static final List<String> COLLIDING = IntStream.range(64, 64 + KEYS)
            .mapToObj(
                    number -> Integer.toBinaryString(number).replace("0", "Aa").replace("1", "BB"))
            .toList();

    private final EvictionPolicy policy;

    Setup(EvictionPolicy policy) {
        this.policy = policy;
    }

    List<String> keys() {
        return this == COLLIDING_KEYS ? COLLIDING : PLAIN;
    }

    int weightOf(Box value) {
        return this == WEIGHTS ? 1 + value.number % 2 : 1;
    }

    int maxWeight() {
        return this == WEIGHTS ? 2 : 1;
    }

    WinnowConfiguration<String, Box> configuration(Subject subject) {
        var base = new WinnowConfiguration<String, Box>().setPolicy(policy).setStoreByValue(false);
        if (this != WEIGHTS) {
            base.setMaximumSize(CAPACITY);
        }
        return switch (this) {
            case ADAPTIVE, FBR, COLLIDING_KEYS -> base;
            case MFU_WITH_DECAY -> base.setDecay("2x");
            case FBR_WITH_WINDOW -> base.setDecay("1x").setAging("window");
            case MRU_BY_VALUE -> base.setStoreByValue(true);
            case LRU_WITH_EXPIRY ->
                base.setExpireAfterWrite(LIFETIME)
                        .setExpireAfterAccess(LIFETIME.dividedBy(2))
                        .setStatisticsEnabled(true);
            case WEIGHTS -> base.setMaximumWeight(CAPACITY * 3 / 2, () -> (key, value) -> weightOf(value));
            case LISTENERS ->
                base.setEvictionListenerFactory(() -> (key, value, frequency, cause) -> {})
                        .addCacheEntryListenerConfiguration(subject.heardAtOnce.configuration(true))
                        .addCacheEntryListenerConfiguration(subject.heardLater.configuration(false));
            case DATABASE ->
                base.setReadThrough(true)
                        .setCacheLoaderFactory(() -> subject.database)
                        .setWriteThrough(true)
                        .setCacheWriterFactory(() -> subject.database)
                        .setStatisticsEnabled(true);
            case SHADOWS_AND_HOT_KEYS ->
                base.setShadow(EvictionPolicy.ADAPTIVE, EvictionPolicy.FBR).setHotKeys(4);
            case TINYLFU_ESTIMATED -> base.setAdmission("tinylfu").setCounting("estimated");
            case SHARDS -> base.setShards(2);
        };
    }
}
