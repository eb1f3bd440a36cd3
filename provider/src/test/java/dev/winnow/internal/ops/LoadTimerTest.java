package dev.winnow.internal.ops;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.eventually;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.stats.Counters;
import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class LoadTimerTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final Database database = new Database();
    private final WinnowCache<String, Box> cache = provider.manager("winnow.default.refresh-after-write=1m")
            .createCache(
                    "c",
                    new WinnowConfiguration<String, Box>()
                            .setStatisticsEnabled(true)
                            .setReadThrough(true)
                            .setCacheLoaderFactory(new SingletonFactory<>(database)));

    @Test
    void eachCallOfALoaderIsCountedAndTimedOnce() {
        database.fill("a");
        Function<String, CompletableFuture<Box>> future =
                key -> CompletableFuture.supplyAsync(() -> database.load(key));
        List<Runnable> loads = List.of(
                () -> cache.get("a"),
                () -> cache.get("a", database::load),
                () -> cache.getAll(Set.of("a")),
                () -> cache.loadAll(Set.of("a"), true, null),
                () -> cache.invoke("a", (entry, arguments) -> entry.getValue()),
                () -> cache.getAsync("a").join(),
                () -> cache.getAsync("a", future).join(),
                () -> aging().get("a"),
                () -> aging().get("a", database::load),
                () -> aging().getAsync("a", future).join());
        for (boolean fails : new boolean[] {false, true}) {
            database.onLoad = key -> {
                provider.advance(Duration.ofNanos(7));
                if (fails) {
                    throw new IllegalStateException("down");
                }
            };
            for (Runnable load : loads) {
                cache.clear();
                Counters counters = (Counters) Internals.field(cache, "counters");
                counters.clear();
                Throwable unused = catchThrowable(load::run);
                eventually(() -> assertThat(List.of(
                                cache.stats().loads(),
                                cache.stats().failedLoads(),
                                cache.stats().loadTime().toNanos()))
                        .containsExactly(fails ? 0L : 1L, fails ? 1L : 0L, 7L));
                eventually(() -> assertThat(Stream.of(
                                Internals.field(cache, "loading", "background", "backlog"),
                                Internals.field(cache, "loading", "refreshing", "background", "backlog")))
                        .containsOnly(0));
            }
        }
    }

    private WinnowCache<String, Box> aging() {
        cache.put("a", box(0));
        provider.advance(ofMinutes(1));
        return cache;
    }
}
