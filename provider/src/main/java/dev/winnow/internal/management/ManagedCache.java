package dev.winnow.internal.management;

import dev.winnow.WinnowCache;

/** What the beans need of a cache. Only {@link #clearStatistics} may take a lock. */
public interface ManagedCache {
    WinnowCache<?, ?> cache();

    StandardSettings standardSettings();

    AverageMicros averageMicros();

    void clearStatistics();

    String trialState();

    /** What JCache's configuration bean shows. */
    record StandardSettings(
            Class<?> keyType,
            Class<?> valueType,
            boolean readThrough,
            boolean writeThrough,
            boolean storeByValue,
            boolean statistics,
            boolean management) {}

    /** The mean times of the three kinds of operation. */
    record AverageMicros(float get, float put, float remove) {}
}
