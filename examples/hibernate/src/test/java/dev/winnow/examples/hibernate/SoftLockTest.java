package dev.winnow.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.StreamSupport;
import javax.cache.CacheManager;
import org.hibernate.cache.spi.access.SoftLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A read-write region guards a row with an ordinary entry: a soft lock during the write, and the new state after it. These
 * tests show when a single unrelated load evicts that entry, and what follows.
 */
class SoftLockTest {
    private static final int POPULAR = 0;
    private static final int UNREAD = 10;
    private static final int UNRELATED = 11;

    @ParameterizedTest(name = "{0}, bound {1}: kept = {2}")
    @CsvSource({"mru, 10, false", "mfu, 10, false", "fbr, 10, true", "lru, 10, true", "mru, unbounded, true"})
    void mruAndMfuEvictTheLockOfAPopularRow(String policy, String bound, boolean kept) {
        assertThat(lockSurvivesOneLoad(manager(policy, bound), POPULAR)).isEqualTo(kept);
    }

    @ParameterizedTest(name = "{0}, bound {1}: kept = {2}")
    @CsvSource({"fbr, 10, false", "lru, 10, true", "fbr, unbounded, true"})
    void fbrEvictsTheLockOfARarelyReadRow(String policy, String bound, boolean kept) {
        assertThat(lockSurvivesOneLoad(manager(policy, bound), UNREAD)).isEqualTo(kept);
    }

    @ParameterizedTest(name = "{0}, bound {1}, {2} loads: stale = {3}")
    @CsvSource({
        "mru, 10, 1, true",
        "mfu, 10, 1, true",
        "lru, 10, 9, false",
        "lru, 10, 10, true",
        "mru, unbounded, 10, false"
    })
    void aSlowReaderCachesTheOldRowOnceItsGuardIsEvicted(String policy, String bound, int loads, boolean stale) {
        try (var library = warmLibrary(manager(policy, bound))) {
            library.sessions.inTransaction(reader -> {
                try (var oldRow = reader.createSelectionQuery("from Book where id = :id", Book.class)
                        .setParameter("id", POPULAR)
                        .scroll()) {
                    library.reprice(POPULAR, 5);
                    for (int i = 0; i < loads; i++) {
                        library.priceOf(UNRELATED + i);
                    }
                    assertThat(oldRow.next()).isTrue();
                    assertThat(oldRow.get().price).isEqualTo(Library.LIST_PRICE);
                }
            });
            assertThat(library.priceOf(POPULAR)).isEqualTo(stale ? Library.LIST_PRICE : 5);
        }
    }

    private static boolean lockSurvivesOneLoad(CacheManager manager, int id) {
        try (var library = warmLibrary(manager)) {
            return library.sessions.fromTransaction(writer -> {
                writer.find(Book.class, id).price = 5;
                writer.flush();
                assertThat(holdsALock(manager)).isTrue();
                library.priceOf(UNRELATED);
                return holdsALock(manager);
            });
        }
    }

    private static boolean holdsALock(CacheManager manager) {
        return StreamSupport.stream(manager.getCache("books").spliterator(), false)
                .anyMatch(entry -> entry.getValue() instanceof SoftLock);
    }

    /** Reads ten books five times each, and the popular one twice as often. */
    private static Library warmLibrary(CacheManager manager) {
        Library library = Libraries.on(manager);
        for (int round = 0; round < 5; round++) {
            for (int id = 0; id < UNREAD; id++) {
                library.priceOf(id);
            }
            library.priceOf(POPULAR);
        }
        return library;
    }

    private static CacheManager manager(String policy, String bound) {
        return Libraries.manager(
                Map.of("winnow.caches.books.policy", policy, "winnow.caches.books.maximum-size", bound));
    }
}
