package dev.winnow.internal.store;

import static dev.winnow.testing.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.WinnowCache;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;
import javax.cache.Cache;

class AwkwardKeysTest {
    @MatrixTest(byValue = true, backing = Backing.NONE)
    void aKeyThatDoesNotEqualItsCopyIsRefusedByEveryWrite(Scenario s) {
        WinnowCache<Object, Integer> cache = s.manager.createCache("keys", s.<Object, Integer>unbacked());
        for (Object key : List.of(new byte[] {1}, new AtomicInteger(), List.of(new int[0]))) {
            List<Runnable> writes = List.of(
                    () -> cache.put(key, 1),
                    () -> cache.put(key, 1, Duration.ofDays(1)),
                    () -> cache.putIfAbsent(key, 1),
                    () -> cache.putAll(Map.of(key, 1)),
                    () -> cache.get(key, same -> 1));
            writes.forEach(write -> assertThatThrownBy(write::run)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContainingAll("differs from its own copy", "store-by-value=false"));
        }
        assertThat(cache.size()).isZero();
    }

    /** "Aa" and "BB" have one hash code, and so have all strings of fifteen of them. */
    private static final List<String> COLLIDING = IntStream.range(0, 1 << 15)
            .mapToObj(bits -> Integer.toBinaryString(bits | 1 << 15)
                    .substring(1)
                    .replace("0", "Aa")
                    .replace("1", "BB"))
            .toList();

    @MatrixTest(byValue = true, expiry = Expiry.NONE, backing = Backing.NONE)
    void collidingStringsAreAllKeptAndFound(Scenario s) {
        assertThat(COLLIDING.stream().map(String::hashCode).distinct()).hasSize(1);
        Cache<String, String> cache =
                s.manager.createCache("strings", s.<String, String>unbacked().setMaximumSize(COLLIDING.size()));
        COLLIDING.forEach(key -> cache.put(key, key));
        assertThat(COLLIDING.stream().filter(key -> !key.equals(cache.get(key))))
                .isEmpty();
    }

    @MatrixTest(byValue = false, expiry = Expiry.AFTER_WRITE, backing = Backing.NONE)
    void collidingKeysCostFewComparisons(Scenario s) {
        int count = 4_096;
        AtomicLong comparisons = new AtomicLong();
        Map<Colliding, Integer> entries = new HashMap<>();
        IntStream.range(0, count).forEach(id -> entries.put(new Colliding(id, comparisons), id));
        Cache<Colliding, Integer> cache =
                s.manager.createCache("keys", s.<Colliding, Integer>unbacked().setMaximumSize(count / 2));
        List<Runnable> passes = List.of(
                () -> entries.forEach(cache::put),
                () -> cache.getAll(entries.keySet()),
                cache::removeAll,
                () -> cache.putAll(entries),
                cache::clear);
        for (Runnable pass : passes) {
            comparisons.set(0);
            pass.run();
            assertThat(comparisons.get() / count).as("comparisons per key").isLessThan(count / 10);
        }
    }

    @MatrixTest(byValue = false, expiry = Expiry.NONE, backing = Backing.NONE)
    void aKeyThatIsMutatedOnItsWayToALargerNodeLeavesNothingBehindAmongCollidingKeys(Scenario s) {
        Key key = new Key(1);
        ToLongBiFunction<Object, String> mutatingWeigher = (written, value) -> {
            if (written instanceof Key mutable) {
                mutable.damage = Damage.MUTATED;
            }
            return 1;
        };
        WinnowCache<Object, String> cache = s.manager.createCache(
                "keys", s.<Object, String>unbacked().setMaximumWeight(100, () -> mutatingWeigher));
        COLLIDING.subList(0, 20).forEach(colliding -> cache.put(colliding, "fills one chain"));

        cache.put(key, "has a lifetime", Duration.ofHours(1));
        cache.clear();

        TestProvider.checkInvariants(cache);
    }

    @MatrixTest(byValue = false, expiry = Expiry.NONE, backing = Backing.NONE)
    void aStoredKeyThatThrowsKeepsNoOtherFromRemoveAll(Scenario s) {
        WinnowCache<Key, Integer> cache = s.manager.createCache("keys", s.<Key, Integer>unbacked());
        Key broken = new Key(1);
        cache.put(broken, 1);
        cache.put(new Key(2), 2);
        broken.damage = Damage.HASH_CODE_THROWS;

        assertThatThrownBy(cache::removeAll).isInstanceOf(UnsupportedOperationException.class);

        assertThat(cache.containsKey(new Key(2))).isFalse();
    }

    @MatrixTest(byValue = false, backing = Backing.NONE)
    void aKeyThatThrowsFailsItsOwnCallAndNothingElse(Scenario s) {
        WinnowCache<Key, Integer> cache = s.manager.createCache("keys", s.<Key, Integer>unbacked());
        cache.put(new Key(1), 1);
        for (Damage damage : List.of(Damage.HASH_CODE_THROWS, Damage.EQUALS_THROWS)) {
            Key broken = new Key(1);
            broken.damage = damage;
            assertThatThrownBy(() -> cache.put(broken, 2)).isInstanceOf(UnsupportedOperationException.class);
            assertThatThrownBy(() -> cache.get(broken, key -> 2)).isInstanceOf(UnsupportedOperationException.class);
            assertThatThrownBy(() -> cache.remove(broken)).isInstanceOf(UnsupportedOperationException.class);
        }
        assertThat(cache).extracting(Cache.Entry::getValue).containsExactly(1);
    }

    @MatrixTest(byValue = false, backing = Backing.NONE)
    void aStoredKeyThatBreaksStallsNoEvictionClearOrExpiry(Scenario s) {
        WinnowCache<Key, Integer> cache =
                s.manager.createCache("keys", s.<Key, Integer>unbacked().setMaximumSize(1));
        List<Runnable> departures = List.of(
                () -> IntStream.range(2, 30).forEach(id -> cache.put(new Key(id), id)),
                cache::evictVictim,
                cache::clear,
                () -> {
                    s.provider.advance(Duration.ofMinutes(2));
                    s.provider.tick();
                    eventually(() -> assertThat(cache.size()).isZero());
                });
        for (Damage damage : List.of(Damage.MUTATED, Damage.HASH_CODE_THROWS, Damage.EQUALS_THROWS)) {
            for (Runnable departure : departures) {
                Key key = new Key(1);
                cache.put(key, 1, Duration.ofMinutes(1));
                key.damage = damage;
                departure.run();
                assertThat(cache).extracting(Cache.Entry::getValue).doesNotContain(1);
                TestProvider.checkInvariants(cache);
                cache.clear();
            }
        }
    }

    @MatrixTest(byValue = false, backing = Backing.NONE)
    void aKeyThatBreaksWhileItIsClaimedCorruptsNothing(Scenario s) {
        WinnowCache<Key, Integer> cache = s.manager.createCache("keys", s.<Key, Integer>unbacked());
        for (Damage damage : List.of(Damage.MUTATED, Damage.HASH_CODE_THROWS)) {
            for (Integer loaded : Arrays.asList(1, null)) {
                assertThat(cache.get(new Key(1), key -> {
                            key.damage = damage;
                            return loaded;
                        }))
                        .isEqualTo(loaded);
                TestProvider.checkInvariants(cache);
                cache.clear();
            }
        }
    }

    private enum Damage {
        NONE,
        MUTATED,
        HASH_CODE_THROWS,
        EQUALS_THROWS
    }

    private static final class Key {
        private final int id;
        volatile Damage damage = Damage.NONE;

        Key(int id) {
            this.id = id;
        }

        @Override
        public int hashCode() {
            failIf(Damage.HASH_CODE_THROWS);
            return damage == Damage.MUTATED ? id + 1_001 : id;
        }

        @Override
        public boolean equals(Object other) {
            failIf(Damage.EQUALS_THROWS);
            return other instanceof Key key && key.id == id;
        }

        private void failIf(Damage fatal) {
            if (damage == fatal) {
                throw new UnsupportedOperationException();
            }
        }
    }

    private record Colliding(int id, AtomicLong comparisons) implements Comparable<Colliding> {
        @Override
        public int hashCode() {
            return 0;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Colliding key && compareTo(key) == 0;
        }

        @Override
        public int compareTo(Colliding other) {
            comparisons.incrementAndGet();
            return Integer.compare(id, other.id);
        }
    }
}
