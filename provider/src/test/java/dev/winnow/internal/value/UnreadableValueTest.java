package dev.winnow.internal.value;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.TestProvider;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.cache.configuration.MutableCacheEntryListenerConfiguration;
import javax.cache.event.CacheEntryUpdatedListener;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** By value, a value that serializes but cannot be read back. */
class UnreadableValueTest {
    @AutoClose
    private final LogCapture log = new LogCapture();

    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager = provider.manager("winnow.default.policy=lru");
    private int caches;

    @Test
    void everyReadMissesAndDropsTheEntry() {
        List<Function<WinnowCache<String, Object>, Object>> reads = List.of(
                cache -> cache.get("a"),
                cache -> cache.peek("a"),
                cache -> cache.getAsync("a").join(),
                cache -> cache.getAll(Set.of("a")).get("a"),
                cache -> cache.get("a", key -> null),
                cache -> cache.getAndRemove("a"),
                cache -> cache.getAndReplace("a", 1),
                cache -> cache.replace("a", 1) ? "replaced" : null,
                cache -> cache.replace("a", 1, 2) ? "replaced" : null,
                cache -> cache.remove("a", 1) ? "removed" : null,
                cache -> cache.invoke("a", (entry, arguments) -> entry.exists() ? "exists" : entry.getValue()),
                cache -> cache.iterator().hasNext() ? "next" : null,
                cache -> cache.peekVictim().orElse(null),
                cache -> cache.evictVictim().orElse(null));
        for (boolean statistics : new boolean[] {false, true}) {
            for (Function<WinnowCache<String, Object>, Object> read : reads) {
                WinnowCache<String, Object> cache =
                        spoiled(new WinnowConfiguration<String, Object>().setStatisticsEnabled(statistics));
                assertThat(read.apply(cache)).isNull();
                assertThat(cache.size()).isZero();
                assertThat(cache.stats().hits()).isZero();
                assertThat(log.lines)
                        .singleElement()
                        .asString()
                        .startsWith("WARNING")
                        .contains(Unreadable.class.getName(), "store-by-value=false");
            }
        }
    }

    @Test
    void everyWriteTakesTheKeyForAbsent() {
        List<Consumer<WinnowCache<String, Object>>> writes = List.of(
                cache -> assertThat(cache.getAndPut("a", 1)).isNull(),
                        cache -> assertThat(cache.putIfAbsent("a", 1)).isTrue(),
                cache -> assertThat(cache.get("a", key -> 1)).isEqualTo(1),
                        cache -> assertThat(cache.getAsync("a", key -> completedFuture(1))
                                        .join())
                                .isEqualTo(1));
        for (Consumer<WinnowCache<String, Object>> write : writes) {
            WinnowCache<String, Object> cache = spoiled(new WinnowConfiguration<>());
            write.accept(cache);
            assertThat(cache.get("a")).isEqualTo(1);
            assertThat(cache.size()).isOne();
        }
    }

    @Test
    void iterationAndVictimsGoOnToTheNextEntry() {
        List<Function<WinnowCache<String, Object>, Object>> looks = List.of(
                cache -> cache.iterator().next().getValue(),
                cache -> cache.peekVictim().orElseThrow().getValue(),
                cache -> cache.evictVictim().orElseThrow().getValue());
        for (Function<WinnowCache<String, Object>, Object> look : looks) {
            WinnowCache<String, Object> cache = spoiled(new WinnowConfiguration<>());
            cache.put("b", 2);
            assertThat(look.apply(cache)).isEqualTo(2);
        }
    }

    @Test
    void listenersDoNotFail() {
        List<String> heard = new ArrayList<>();
        CacheEntryUpdatedListener<String, Object> listener = events -> events.forEach(
                event -> heard.add(event.isOldValueAvailable() + " " + event.getOldValue() + ">" + event.getValue()));
        WinnowCache<String, Object> cache = spoiled(new WinnowConfiguration<String, Object>()
                .setEvictionListenerFactory(() -> (key, value, frequency, cause) -> heard.add("evicted")));
        cache.registerCacheEntryListener(
                new MutableCacheEntryListenerConfiguration<>(() -> listener, null, true, true));
        cache.put("a", 1);
        cache.put("a", new Unreadable());
        cache.resize(0);
        assertThat(heard).containsExactly("false null>1", "true 1>null");
        assertThat(log.lines).isNotEmpty().allMatch(line -> line.contains("cannot be read back"));
    }

    private WinnowCache<String, Object> spoiled(WinnowConfiguration<String, Object> configuration) {
        WinnowCache<String, Object> cache =
                manager.createCache("cache" + caches++, configuration.setStoreByValue(true));
        cache.put("a", new Unreadable());
        log.lines.clear();
        return cache;
    }

    private static final class Unreadable implements Serializable {
        private static final long serialVersionUID = 1;

        private void readObject(ObjectInputStream in) throws IOException {
            throw new InvalidObjectException("unreadable");
        }
    }
}
