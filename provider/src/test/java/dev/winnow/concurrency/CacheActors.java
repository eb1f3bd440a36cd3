package dev.winnow.concurrency;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.Objects;
import org.jetbrains.lincheck.datastructures.Validate;

/**
 * The operations on one key, for Lincheck to interleave. It makes a new instance, and so a new cache, for every run.
 */
public abstract class CacheActors {
    static final Duration LIFETIME = Duration.ofSeconds(10);

    final TestProvider provider = new TestProvider();
    final WinnowCache<Integer, Integer> cache;

    CacheActors(WinnowConfiguration<Integer, Integer> configuration) {
        cache = provider.manager().createCache("actors", configuration);
    }

    @Scenarios.Step
    public Integer get(int key) {
        return cache.get(key);
    }

    @Scenarios.Step
    public Integer getOrCompute(int key, int value) {
        return cache.get(key, absent -> value);
    }

    @Scenarios.Step
    public Integer peek(int key) {
        return cache.peek(key);
    }

    @Scenarios.Step
    public void put(int key, int value) {
        cache.put(key, value);
    }

    /** The first lifetime that an entry gets moves it to another node. */
    @Scenarios.Step
    public void putWithLifetime(int key, int value) {
        cache.put(key, value, LIFETIME);
    }

    @Scenarios.Step
    public Integer getAndPut(int key, int value) {
        return cache.getAndPut(key, value);
    }

    @Scenarios.Step
    public boolean putIfAbsent(int key, int value) {
        return cache.putIfAbsent(key, value);
    }

    @Scenarios.Step
    public boolean replaceIfEqual(int key, int expected, int value) {
        return cache.replace(key, expected, value);
    }

    @Scenarios.Step
    public Integer getAndRemove(int key) {
        return cache.getAndRemove(key);
    }

    @Scenarios.Step
    public int increment(int key) {
        return cache.invoke(key, (entry, arguments) -> {
            entry.setValue(Objects.requireNonNullElse(entry.getValue(), 0) + 1);
            return entry.getValue();
        });
    }

    @Validate
    public void validate() {
        checkAtRest();
        provider.close(); // checks the store's invariants
    }

    /** Checks what must hold once every operation has returned. */
    void checkAtRest() {}
}
