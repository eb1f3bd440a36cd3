package dev.winnow.internal.manager;

import dev.winnow.WinnowConfiguration;

/**
 * Spares Hibernate's regions a second copy. Hibernate takes an entity apart before it caches it and builds a new one for
 * each hit, yet it opens its regions with JCache's default of storing by value. It passes nothing that marks a region,
 * and a region may have any name, so the caller is the only sign.
 */
final class HibernateRegions {
    private static final String REGION_FACTORY_PACKAGE = "org.hibernate.cache.jcache.";

    private HibernateRegions() {}

    /** If Hibernate is opening the cache, keeps references unless something states {@code store-by-value}. */
    static void adjust(WinnowConfiguration<?, ?> code) {
        if (code.getFallbackSettings().isEmpty() && isCaller()) {
            code.setFallback(new WinnowConfiguration<>().setStoreByValue(false));
        }
    }

    private static boolean isCaller() {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().startsWith(REGION_FACTORY_PACKAGE)));
    }
}
