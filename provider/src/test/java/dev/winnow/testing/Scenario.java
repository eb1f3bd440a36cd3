package dev.winnow.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.CacheStats;
import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.event.CacheEntryEvent;
import javax.cache.processor.MutableEntry;

/** One cache of a {@link MatrixTest}, with statistics on, and the clock and callbacks around it. */
public final class Scenario implements AutoCloseable {
    /** How long an entry lives if nobody touches it, under every kind of expiry. */
    public static final Duration LIFETIME = Duration.ofHours(1);

    public enum Expiry {
        NONE,
        AFTER_WRITE,
        AFTER_ACCESS,
        POLICY
    }

    public enum Backing {
        NONE,
        LOADER,
        WRITER,
        BOTH
    }

    public record Cell(EvictionPolicy policy, boolean byValue, Expiry expiry, Backing backing) {}

    public final Cell cell;
    public final LogCapture log = new LogCapture();
    public final TestProvider provider = new TestProvider();
    public final WinnowCacheManager manager = provider.manager();
    public final Database database = new Database();
    public final ScriptedExpiry expiry = new ScriptedExpiry();
    public final WinnowCache<String, Box> cache;

    Scenario(Cell cell) {
        this.cell = cell;
        this.cache = manager.createCache("cache", configuration());
    }

    /** A new configuration for this combination, on the same database and expiry policy. */
    public WinnowConfiguration<String, Box> configuration() {
        WinnowConfiguration<String, Box> configuration = this.<String, Box>unbacked();
        if (loads()) {
            configuration.setReadThrough(true).setCacheLoaderFactory(new SingletonFactory<>(database));
        }
        if (writes()) {
            configuration.setWriteThrough(true).setCacheWriterFactory(new SingletonFactory<>(database));
        }
        return configuration;
    }

    /** A new configuration for any types, and so without the database. */
    public <K, V> WinnowConfiguration<K, V> unbacked() {
        WinnowConfiguration<K, V> configuration = new WinnowConfiguration<K, V>()
                .setPolicy(cell.policy())
                .setStoreByValue(cell.byValue())
                .setStatisticsEnabled(true);
        return switch (cell.expiry()) {
            case NONE -> configuration;
            case AFTER_WRITE -> configuration.setExpireAfterWrite(LIFETIME);
            case AFTER_ACCESS -> configuration.setExpireAfterAccess(LIFETIME);
            case POLICY -> configuration.setExpiryPolicyFactory(new SingletonFactory<>(expiry));
        };
    }

    public boolean loads() {
        return cell.backing() == Backing.LOADER || cell.backing() == Backing.BOTH;
    }

    public boolean writes() {
        return cell.backing() == Backing.WRITER || cell.backing() == Backing.BOTH;
    }

    /** Registers a synchronous listener. Until then the cache has none, and may take its short cuts. */
    public Recorder listen() {
        return listen(true, event -> {});
    }

    public Recorder listen(boolean synchronous, Consumer<CacheEntryEvent<? extends String, ? extends Box>> reaction) {
        Recorder recorder = new Recorder(reaction);
        cache.registerCacheEntryListener(recorder.configuration(synchronous));
        return recorder;
    }

    /** Runs a processor that has no result. */
    public void process(String key, Consumer<MutableEntry<String, Box>> processor) {
        cache.invoke(key, (entry, arguments) -> {
            processor.accept(entry);
            return null;
        });
    }

    /** Calls {@code loadAll} and waits for its outcome. */
    public Completion loadAll(boolean replace, String... keys) {
        Completion completion = new Completion();
        cache.loadAll(Set.of(keys), replace, completion);
        completion.awaitOutcome();
        return completion;
    }

    /** Moves the clock past the key's deadline, and asserts that this is exactly the given time away. */
    public void assertExpiresIn(String key, Duration remaining) {
        provider.advance(remaining.minusNanos(1));
        assertThat(cache.containsKey(key))
                .as("present just before its deadline")
                .isTrue();
        provider.advance(Duration.ofNanos(1));
        assertThat(cache.containsKey(key)).as("present at its deadline").isFalse();
    }

    /** The counters that are not zero, such as {@code "hits=1 puts=2"}. */
    public String counts() {
        CacheStats stats = cache.stats();
        return Stream.of(
                        "hits=" + stats.hits(),
                        "misses=" + stats.misses(),
                        "puts=" + stats.puts(),
                        "removals=" + stats.removals(),
                        "evictions=" + stats.evictions(),
                        "expirations=" + stats.expirations())
                .filter(count -> !count.endsWith("=0"))
                .collect(Collectors.joining(" "));
    }

    @Override
    public void close() {
        try (log) {
            provider.close();
        }
    }
}
