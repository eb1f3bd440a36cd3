package dev.winnow.internal.store;

/** Looks at what a store's shadows hold. */
public final class ShadowProbe {
    private ShadowProbe() {}

    /** The items in each shard's fullest shadow, added up. */
    public static long items(Store<?> store) {
        return store.shards().all().stream()
                .mapToLong(shard -> shard.call(ledger -> ledger.observers.shadows.mostItems()))
                .sum();
    }
}
