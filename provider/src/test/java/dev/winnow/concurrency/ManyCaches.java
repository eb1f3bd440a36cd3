package dev.winnow.concurrency;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.model.EventTap;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** A thousand small caches, each with its beans, and with expiry and a listener to keep the workers busy. */
final class ManyCaches {
    static final int CACHES = 1_000;
    private static final int KEYS = 64;

    private final List<WinnowCache<Integer, Integer>> caches;

    ManyCaches(WinnowCacheManager manager) {
        EvictionPolicy[] policies = EvictionPolicy.values();
        caches = IntStream.range(0, CACHES)
                .mapToObj(number -> manager.createCache(
                        "small-" + number,
                        new WinnowConfiguration<Integer, Integer>()
                                .setPolicy(policies[number % policies.length])
                                .setMaximumSize(KEYS / 2)
                                .setExpireAfterWrite(Duration.ofMillis(500))
                                .setStatisticsEnabled(true)
                                .setManagementEnabled(true)
                                .addCacheEntryListenerConfiguration(new EventTap(event -> {}).asynchronous())))
                .toList();
    }

    List<WinnowCache<Integer, Integer>> caches() {
        return caches;
    }

    void call() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        int key = random.nextInt(KEYS);
        int value = caches.get(random.nextInt(CACHES)).get(key, absent -> absent);
        if (value != key) {
            throw new AssertionError("Key " + key + " has the value of key " + value);
        }
    }
}
