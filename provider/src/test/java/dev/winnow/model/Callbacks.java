package dev.winnow.model;

import dev.winnow.WinnowConfiguration;
import dev.winnow.model.Script.Role;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.cache.Cache;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.integration.CacheLoader;
import javax.cache.integration.CacheWriter;

/** The real cache's callbacks. They follow the current {@link Script} and note each call. */
final class Callbacks implements CacheLoader<Integer, Integer>, CacheWriter<Integer, Integer>, ExpiryPolicy {
    private final List<Call> calls = new ArrayList<>();
    private volatile Script script;

    WinnowConfiguration<Integer, Integer> configuration(Features features, long capacity) {
        var configuration = new WinnowConfiguration<Integer, Integer>()
                .setStatisticsEnabled(true)
                .setStoreByValue(features.byValue())
                .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> {
                    note(Call.EVICTED, key, value, null);
                    script.enter(Role.EVICTION_LISTENER, key);
                });
        if (features.weigher()) {
            configuration.setMaximumWeight(capacity, () -> (key, value) -> {
                script.enter(Role.WEIGHER, key);
                return features.weigh(value);
            });
        } else {
            configuration.setMaximumSize(capacity);
        }
        if (features.loader()) {
            configuration.setReadThrough(true).setCacheLoaderFactory(() -> this);
        }
        if (features.writer()) {
            configuration.setWriteThrough(true).setCacheWriterFactory(() -> this);
        }
        if (features.expiry()) {
            configuration.setExpiryPolicyFactory(() -> this);
        }
        if (features.listeners()) {
            addListeners(configuration);
        }
        return configuration;
    }

    void follow(Script next) {
        script = next;
    }

    /** Returns the calls since the last time. */
    synchronized List<Call> takeCalls() {
        List<Call> taken = List.copyOf(calls);
        calls.clear();
        return taken;
    }

    @Override
    public Integer load(Integer key) {
        note("load", key, null, null);
        script.enter(Role.LOADER, key);
        return script.valueToLoad(key);
    }

    @Override
    public Map<Integer, Integer> loadAll(Iterable<? extends Integer> keys) {
        keys.forEach(key -> note("loadAll", key, null, null));
        Map<Integer, Integer> found = new HashMap<>();
        for (int key : keys) {
            script.enter(Role.LOADER, key);
            found.put(key, script.valueToLoad(key));
        }
        return found;
    }

    @Override
    public void write(Cache.Entry<? extends Integer, ? extends Integer> entry) {
        note("write", entry.getKey(), entry.getValue(), null);
        script.enter(Role.WRITER, entry.getKey());
    }

    @Override
    public void writeAll(Collection<Cache.Entry<? extends Integer, ? extends Integer>> entries) {
        entries.forEach(entry -> note("writeAll", entry.getKey(), entry.getValue(), null));
        entries.removeIf(entry -> !script.fails(Role.WRITER, entry.getKey()));
        entries.forEach(entry -> script.enter(Role.WRITER, entry.getKey()));
    }

    @Override
    public void delete(Object key) {
        note("delete", (Integer) key, null, null);
        script.enter(Role.WRITER, (Integer) key);
    }

    @Override
    public void deleteAll(Collection<?> keys) {
        keys.forEach(key -> note("deleteAll", (Integer) key, null, null));
        keys.removeIf(key -> !script.fails(Role.WRITER, (Integer) key));
        keys.forEach(key -> script.enter(Role.WRITER, (Integer) key));
    }

    @Override
    public Duration getExpiryForCreation() {
        return answer(script.creation());
    }

    @Override
    public Duration getExpiryForUpdate() {
        return answer(script.update());
    }

    @Override
    public Duration getExpiryForAccess() {
        return answer(script.access());
    }

    /** The listener that takes notes comes last, so it shows that another's failure does not stop the telling. */
    private void addListeners(WinnowConfiguration<Integer, Integer> configuration) {
        EventTap failing = new EventTap(event -> script.enter(Role.LISTENER, event.getKey()));
        EventTap noting = new EventTap(
                event -> note(event.getEventType().name(), event.getKey(), event.getValue(), event.getOldValue()));
        configuration
                .addCacheEntryListenerConfiguration(failing.synchronous(event -> {
                    script.enter(Role.FILTER, event.getKey());
                    return true;
                }))
                .addCacheEntryListenerConfiguration(noting.synchronous());
    }

    private Duration answer(Duration duration) {
        script.enter(Role.EXPIRY_POLICY, script.failingKey());
        return duration;
    }

    private synchronized void note(String name, int key, Integer value, Integer oldValue) {
        calls.add(new Call(name, key, value, oldValue));
    }
}
