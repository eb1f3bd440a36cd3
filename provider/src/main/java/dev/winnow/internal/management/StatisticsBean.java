package dev.winnow.internal.management;

import dev.winnow.CacheStats;
import javax.cache.management.CacheStatisticsMXBean;

/** JCache's standard statistics bean. */
record StatisticsBean(ManagedCache managed) implements CacheStatisticsMXBean {
    @Override
    public void clear() {
        managed.clearStatistics();
    }

    @Override
    public long getCacheHits() {
        return stats().hits();
    }

    @Override
    public long getCacheMisses() {
        return stats().misses();
    }

    @Override
    public long getCachePuts() {
        return stats().puts();
    }

    @Override
    public long getCacheRemovals() {
        return stats().removals();
    }

    @Override
    public long getCacheEvictions() {
        return stats().evictions();
    }

    @Override
    public long getCacheGets() {
        CacheStats stats = stats();
        return stats.hits() + stats.misses();
    }

    @Override
    public float getCacheHitPercentage() {
        return (float) (100 * stats().hitRatio());
    }

    @Override
    public float getCacheMissPercentage() {
        CacheStats stats = stats();
        long misses = stats.misses();
        return misses == 0 ? 0 : (float) (100.0 * misses / (misses + stats.hits()));
    }

    @Override
    public float getAverageGetTime() {
        return managed.averageMicros().get();
    }

    @Override
    public float getAveragePutTime() {
        return managed.averageMicros().put();
    }

    @Override
    public float getAverageRemoveTime() {
        return managed.averageMicros().remove();
    }

    private CacheStats stats() {
        return managed.cache().liveStats();
    }
}
