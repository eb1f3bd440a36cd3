package dev.winnow.internal.management;

import dev.winnow.CachePolicyMXBean;
import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.internal.config.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Supplier;

/** Shows and steers eviction. */
record PolicyBean(WinnowCache<?, ?> cache, Supplier<String> trialState) implements CachePolicyMXBean {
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
    public long getSharedHits() {
        return cache.stats().sharedHits();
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

    @Override
    public SortedMap<Long, Long> getVictimFrequencies() {
        return cache.stats().victimFrequencies();
    }

    @Override
    public Map<String, Double> getRegionHitRatios() {
        return cache.stats().regionHitRatios();
    }

    @Override
    public long getDecaySweeps() {
        return cache.stats().decaySweeps();
    }

    @Override
    public double getDroppedReadRatio() {
        return cache.stats().droppedReadRatio();
    }

    @Override
    public double getDecayMillis() {
        return cache.stats().decayTime().toNanos() / 1e6;
    }

    @Override
    public Map<String, Double> getShadowHitRatios() {
        return byName(cache.stats().shadowHitRatios());
    }

    @Override
    public Map<String, SortedMap<Long, Long>> getShadowVictimFrequencies() {
        return byName(cache.stats().shadowVictimFrequencies());
    }

    @Override
    public String getRecommendedPolicy() {
        return cache.stats().recommendedPolicy().name();
    }

    @Override
    public List<HotKeyText> getHotKeys() {
        return cache.hotKeys().stream()
                .map(hot -> new HotKeyText(String.valueOf(hot.key()), hot.count(), hot.error()))
                .toList();
    }

    @Override
    public String getTrialState() {
        return trialState.get();
    }

    private static <T> Map<String, T> byName(Map<EvictionPolicy, T> byPolicy) {
        Map<String, T> byName = new LinkedHashMap<>();
        byPolicy.forEach((policy, value) -> byName.put(policy.name(), value));
        return byName;
    }
}
