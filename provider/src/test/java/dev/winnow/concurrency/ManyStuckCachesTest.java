package dev.winnow.concurrency;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.eventually;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.Internals;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.TestProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What hundreds of caches whose callbacks hang cost a manager, and what goes on all the same. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ManyStuckCachesTest {
    @AutoClose
    private final LogCapture log = new LogCapture();

    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager = provider.manager("winnow.default.refresh-after-write=1m");
    private final Set<Thread> stuck = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Boolean> release = new CompletableFuture<>();
    private final Database hanging = new Database();

    @AfterEach
    void release() {
        release.complete(true);
    }

    @Test
    void theyTakeDozensOfThreadsWhileExpiryAndLoadsGoOnAndCloseTogether() {
        hanging.onLoad = key -> hang();
        List<WinnowCache<String, Box>> caches = new ArrayList<>();
        for (int i = 0; i < 500; i++) {
            WinnowCache<String, Box> cache = loading("stuck" + i, hanging);
            cache.registerCacheEntryListener(new Recorder(event -> hang()).configuration(false));
            IntStream.range(0, 16).forEach(key -> cache.put("key" + key, box(key)));
            caches.add(cache);
        }
        provider.advance(ofMinutes(1));
        caches.subList(0, 100).forEach(cache -> IntStream.range(0, 16).forEach(key -> cache.get("key" + key)));
        eventually(() -> assertThat(stuck).hasSize(2 * 48));

        Database database = new Database();
        database.fill("a");
        WinnowCache<String, Box> healthy = loading("healthy", database);
        healthy.put("brief", box(1), ofMinutes(1));
        provider.advance(ofMinutes(2));
        provider.tick();
        eventually(() -> assertThat(healthy.size()).isZero());
        assertThat(healthy.getAsync("a").join()).isEqualTo(box(1));

        caches.subList(0, 250).forEach(WinnowCache::close);
        manager.close();
        assertThat(stuck).hasSize(2 * 48);
        assertThat(log.lines)
                .filteredOn(line -> line.contains("closed while still busy"))
                .hasSize(500);
    }

    @Test
    void stagesThatWaitForOtherFuturesAllFinish() {
        Database database = new Database();
        database.onLoad = key -> release.join();
        WinnowCache<String, Box> cache = loading("c", database);
        CompletableFuture<Box> last = new CompletableFuture<>();
        List<CompletableFuture<Box>> results = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            String inner = "inner" + i;
            database.fill(inner);
            results.add(cache.getAsync("outer" + i)
                    .thenApply(miss -> cache.getAsync(inner).join())
                    .thenApply(found -> last.join()));
        }
        results.add(cache.getAsync("inner0").whenComplete((found, failure) -> last.complete(found)));
        release.complete(true);
        assertThat(results).extracting(CompletableFuture::join).containsOnly(box(1));
    }

    @Test
    void futuresThatWaitForOneKeyShareOneThread() {
        hanging.fill("slow", "quick");
        hanging.onLoad = key -> {
            if (key.equals("slow")) {
                hang();
            }
        };
        WinnowCache<String, Box> cache = loading("c", hanging);
        List<CompletableFuture<Box>> results =
                Stream.generate(() -> cache.getAsync("slow")).limit(200).toList();
        assertThat(Internals.field(cache, "async", "loads"))
                .extracting(loads -> ((Map<?, ?>) loads).size())
                .isEqualTo(1);
        assertThat(cache.getAsync("quick").join()).isEqualTo(box(1));
        results.get(0).cancel(true);
        release.complete(true);
        assertThat(results.subList(1, 200)).extracting(CompletableFuture::join).containsOnly(box(1));
        assertThat(hanging.calls).containsExactlyInAnyOrder("load slow", "load quick");
    }

    private void hang() {
        stuck.add(Thread.currentThread());
        release.join();
    }

    private WinnowCache<String, Box> loading(String name, Database database) {
        return manager.createCache(
                name,
                new WinnowConfiguration<String, Box>()
                        .setStoreByValue(false)
                        .setReadThrough(true)
                        .setCacheLoaderFactory(new SingletonFactory<>(database)));
    }
}
