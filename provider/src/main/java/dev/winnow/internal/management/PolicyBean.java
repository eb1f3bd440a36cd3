package dev.winnow.internal.management;

import dev.winnow.CachePolicyMXBean;
import dev.winnow.WinnowCache;
import dev.winnow.internal.config.Setting;
import java.util.SortedMap;

/** Shows and steers eviction. */
record PolicyBean(WinnowCache<?, ?> cache) implements CachePolicyMXBean {
    @Override
    public String getPolicy() {
        return cache.policy().name();
    }

    @Override
    public void setPolicy(String policy) {
        cache.setPolicy(Setting.POLICY.parse(String.valueOf(policy)));
    }

    @Override
    public long getMaximumSize() {
        return cache.capacity();
    }

    @Override
    public void setMaximumSize(long maximumSize) {
        cache.resize(maximumSize);
    }

    @Override
    public long getSize() {
        return cache.size();
    }

    @Override
    public long getWeight() {
        return cache.stats().weight();
    }

    @Override
    public double getHitRatio() {
        return cache.stats().hitRatio();
    }

    @Override
    public long getExpirations() {
        return cache.stats().expirations();
    }

    @Override
    public long getMinFrequency() {
        return cache.stats().minFrequency();
    }

    @Override
    public long getMaxFrequency() {
        return cache.stats().maxFrequency();
    }

    @Override
    public SortedMap<Long, Long> getFrequencyDistribution() {
        return cache.stats().frequencyDistribution();
    }
}
