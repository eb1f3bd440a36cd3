package dev.winnow.internal.management;

import dev.winnow.WinnowCache;
import javax.cache.configuration.CompleteConfiguration;

/** What the beans need of a cache. */
public interface ManagedCache {
    WinnowCache<?, ?> cache();

    CompleteConfiguration<?, ?> currentConfiguration();

    AverageMicros averageMicros();

    void clearStatistics();

    String trialState();

    /** The mean times of the three kinds of operation. */
    record AverageMicros(float get, float put, float remove) {}
}
