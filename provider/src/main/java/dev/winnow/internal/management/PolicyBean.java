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
        return cache.liveStats().capacity();
    }

    @Override
    public void setMaximumSize(long maximumSize) {
        cache.resize(maximumSize);
    }

    @Override
    public long getSize() {
        return cache.liveStats().size();
    }

    @Override
    public long getWeight() {
        return cache.liveStats().weight();
    }

    @Override
    public double getHitRatio() {
        return cache.liveStats().hitRatio();
    }

    @Override
    public long getSharedHits() {
        return cache.liveStats().sharedHits();
    }

    @Override
    public long getExpirations() {
        return cache.liveStats().expirations();
    }

    @Override
    public long getLoads() {
        return cache.liveStats().loads();
    }

    @Override
    public long getFailedLoads() {
        return cache.liveStats().failedLoads();
    }

    @Override
    public double getLoadMillis() {
        return cache.liveStats().loadTime().toNanos() / 1e6;
    }

    @Override
    public long getSavedLoadMillis() {
        return cache.liveStats().savedLoadTime().toMillis();
    }

    @Override
    public long getBytes() {
        return cache.liveStats().bytes();
    }

    @Override
    public double getBudgetShare() {
        return cache.liveStats().budgetShare();
    }

    @Override
    public long getMinFrequency() {
        return cache.liveStats().minFrequency();
    }

    @Override
    public long getMaxFrequency() {
        return cache.liveStats().maxFrequency();
    }

    @Override
    public SortedMap<Long, Long> getFrequencyDistribution() {
        return cache.liveStats().frequencyDistribution();
    }

    @Override
    public SortedMap<Long, Long> getVictimFrequencies() {
        return cache.liveStats().victimFrequencies();
    }

    @Override
    public Map<String, Double> getRegionHitRatios() {
        return cache.liveStats().regionHitRatios();
    }

    @Override
    public Map<String, SortedMap<Long, Long>> getRegionVictimFrequencies() {
        return cache.liveStats().regionVictimFrequencies();
    }

    @Override
    public long getDecaySweeps() {
        return cache.liveStats().decaySweeps();
    }

    @Override
    public double getDroppedReadRatio() {
        return cache.liveStats().droppedReadRatio();
    }

    @Override
    public double getDecayMillis() {
        return cache.liveStats().decayTime().toNanos() / 1e6;
    }

    @Override
    public Map<String, Double> getShadowHitRatios() {
        return byName(cache.liveStats().shadowHitRatios());
    }

    @Override
    public Map<String, SortedMap<Long, Long>> getShadowVictimFrequencies() {
        return byName(cache.liveStats().shadowVictimFrequencies());
    }

    @Override
    public String getRecommendedPolicy() {
        return cache.liveStats().recommendedPolicy().name();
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
