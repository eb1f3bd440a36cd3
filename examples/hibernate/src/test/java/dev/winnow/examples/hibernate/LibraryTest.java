package dev.winnow.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LibraryTest {
    private static final String TIMESTAMPS = "default-update-timestamps-region";

    @Test
    void repeatedReadsSendNoSql() {
        try (var library = new Library(Map.of())) {
            long before = library.statementsSent();
            for (int i = 0; i < 3; i++) {
                assertThat(library.priceOf(7)).isEqualTo(Library.LIST_PRICE);
                assertThat(library.cheaperThan(100)).hasSize(Library.BOOKS);
            }
            assertThat(library.statementsSent() - before).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void successiveTransactionsSeeNothingStaleWithABoundOfTen(EvictionPolicy policy) {
        CacheManager manager = Libraries.manager(Map.of(
                "winnow.default.policy",
                policy.name(),
                "winnow.default.statistics",
                true,
                "winnow.caches.books.maximum-size",
                10));
        int[] prices = new int[Library.BOOKS];
        Arrays.fill(prices, Library.LIST_PRICE);
        var random = new Random(1);

        try (var library = Libraries.on(manager)) {
            for (int step = 0; step < 200; step++) {
                int id = random.nextInt(Library.BOOKS);
                int amount = random.nextInt(25);
                if (step % 8 == 0) {
                    prices[id] = amount;
                    library.reprice(id, amount);
                }
                assertThat(library.priceOf(id)).isEqualTo(prices[id]);
                assertThat(library.cheaperThan(amount))
                        .isEqualTo(IntStream.range(0, Library.BOOKS)
                                .filter(book -> prices[book] < amount)
                                .boxed()
                                .toList());
            }
            for (String region : List.of("books", "default-query-results-region")) {
                WinnowCache<?, ?> cache = manager.getCache(region).unwrap(WinnowCache.class);
                assertThat(cache.stats().hits()).as("hits in " + region).isPositive();
                assertThat(cache.stats().evictions())
                        .as("evictions in " + region)
                        .isPositive();
            }
        }
    }

    @Test
    void concurrentReadersSeeEveryCommittedPrice() {
        var committed = new AtomicInteger(Library.LIST_PRICE);
        var threads = Executors.newCachedThreadPool();
        try (var library = new Library(Map.of())) {
            Runnable write = () -> {
                for (int i = 0; i < 100; i++) {
                    library.reprice(7, committed.get() + 1);
                    committed.incrementAndGet();
                }
            };
            var writer = CompletableFuture.runAsync(write, threads);
            Runnable read = () -> {
                do {
                    int floor = committed.get();
                    assertThat(library.priceOf(7)).isGreaterThanOrEqualTo(floor);
                    assertThat(library.cheaperThan(floor)).doesNotContain(7);
                    library.cheaperThan(floor + 1); // caches a result that the next write makes wrong
                } while (!writer.isDone());
            };
            CompletableFuture.allOf(
                            writer,
                            CompletableFuture.runAsync(read, threads),
                            CompletableFuture.runAsync(read, threads))
                    .join();
        } finally {
            threads.shutdown();
        }
    }

    @Test
    void defaultsAndWildcardsCannotEvictATimestamp() {
        CacheManager manager =
                Libraries.manager(Map.of("winnow.default.policy", "lru", "winnow.caches.default-*.maximum-size", 10));
        assertThat(bargainsAfterWritesToManyTables(manager)).containsExactly(7);
    }

    @Test
    void boundingTheTimestampsByNameServesAStaleResult() {
        CacheManager manager = Libraries.manager(
                Map.of("winnow.default.policy", "lru", "winnow.caches." + TIMESTAMPS + ".maximum-size", 10));
        assertThat(bargainsAfterWritesToManyTables(manager)).isEmpty();
    }

    @Test
    void hibernateClosesTheManagerThatItWasHandedAndANewOneOpens() {
        CacheManager first = Libraries.manager(Map.of());
        Libraries.on(first).close();
        assertThat(first.isClosed()).isTrue();

        try (var library = Libraries.on(Libraries.manager(Map.of()))) {
            assertThat(library.priceOf(7)).isEqualTo(Library.LIST_PRICE);
        }
    }

    /** Caches a result, makes it wrong, and then gives the timestamps region twenty more tables to remember. */
    private static List<Integer> bargainsAfterWritesToManyTables(CacheManager manager) {
        try (var library = Libraries.on(manager)) {
            assertThat(library.cheaperThan(10)).isEmpty();
            library.reprice(7, 5);
            for (int i = 0; i < 20; i++) {
                String table = "shelf" + i;
                library.sessions.inTransaction(
                        session -> session.createNativeQuery("create table " + table + " (id int)", Void.class)
                                .addSynchronizedQuerySpace(table)
                                .executeUpdate());
            }
            return library.cheaperThan(10);
        }
    }
}
