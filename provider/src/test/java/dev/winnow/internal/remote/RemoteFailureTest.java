package dev.winnow.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.CacheUnavailableException;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.LogCapture;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Threads.Gate;
import java.io.InvalidClassException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import javax.cache.CacheException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Timeouts, outages and recovery in both formats, and what a provider can do to plain keys and values. */
class RemoteFailureTest extends NearFixture {
    /** A busy machine can make any call of this cache late, so those that should succeed are repeated. */
    private static final String HASTY = "winnow.caches.hasty.cluster-timeout=100ms";

    @AutoClose
    private final LogCapture log = new LogCapture();

    @AutoClose("open")
    private final Gate hang = new Gate();

    @ParameterizedTest
    @ValueSource(strings = {"shared", "cluster"})
    void aFrozenServerTimesOutAndIsUsedAgainOnceItThaws(String format) {
        WinnowCacheManager manager = instanceIn(format, HASTY);
        WinnowCache<String, Integer> patient = manager.createCache("prices", code());
        WinnowCache<String, Integer> hasty = manager.createCache("hasty", code());
        remote.beforeCall = method -> hang.pass();

        assertThatThrownBy(() -> hasty.get("a"))
                .isInstanceOf(CacheUnavailableException.class)
                .hasMessageContainingAll("hasty", "cluster-timeout");
        assertThat(connectionOf(patient).isDown()).isTrue();

        hang.open();
        Threads.eventually(() -> assertThatCode(() -> patient.put("a", 1)).doesNotThrowAnyException());
        assertThat(patient.get("a")).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"shared", "cluster"})
    void aKnownOutageFailsWithoutCallingTheProviderAndEndsByItself(String format) {
        WinnowCache<String, Integer> cache = instanceIn(format).createCache("prices", code());
        cache.put("kept", 1);
        cache.get("kept");
        remote.down = true;
        assertThatThrownBy(() -> cache.get("a")).isInstanceOf(CacheUnavailableException.class);
        remote.down = false;
        remote.beforeCall = hang.holding("containsKey");
        provider.advance(Duration.ofSeconds(1));
        provider.tick();
        hang.awaitArrival();
        remote.calls.clear();

        assertThatThrownBy(() -> cache.get("a", key -> 1)).isInstanceOf(CacheUnavailableException.class);
        assertThatThrownBy(() -> cache.put("a", 1))
                .isInstanceOf(CacheUnavailableException.class)
                .hasMessageContainingAll("connection refused", "Nothing was written");
        assertThat(cache.get("kept")).isEqualTo(1);
        assertThat(remote.calls).isEmpty();

        hang.open();
        Threads.eventually(() -> assertThat(cache.peek("kept")).isNull());
        assertThat(cache.get("kept")).isEqualTo(1);
        assertThat(log.lines)
                .filteredOn(line -> line.contains("provider failed"))
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"shared", "cluster"})
    void aWriteWhoseReplyIsLostHasAnUnknownFate(String format) {
        WinnowCache<String, Integer> cache = instanceIn(format).createCache("prices", code());
        cache.put("a", 1);
        remote.beforeReply = failing("replace");

        assertThatThrownBy(() -> cache.invoke("a", (entry, arguments) -> {
                    entry.setValue(2);
                    return null;
                }))
                .hasMessageContaining("unknown whether the write took effect");

        assertThat(cache.get("a")).isEqualTo(2);
    }

    @Test
    void aFailureThatALoadSwallowsIsLogged() {
        WinnowCache<String, Integer> cache = instanceIn("cluster").createCache("prices", code());
        remote.beforeCall = failing("replace");

        assertThat(cache.get("a", key -> 1)).isEqualTo(1);

        assertThat(connectionOf(cache).isDown()).isFalse();
        assertThat(log.lines).anyMatch(line -> line.contains("a call to the remote provider failed"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"shared", "cluster"})
    void anOutageDuringALoadDoesNotCostTheCallerItsValue(String format) {
        WinnowCache<String, Integer> cache = instanceIn(format).createCache("prices", code());

        assertThat(cache.get("a", key -> {
                    remote.down = true;
                    return 1;
                }))
                .isEqualTo(1);

        assertThat(cache.peek("a")).isNull();
    }

    @Test
    void anUnreadablePlainValueIsOneMissUntilALoadReplacesIt() {
        WinnowCache<String, Integer> cache = near();
        cache.putAll(Map.of("a", 1, "b", 2));
        cache.get("b");
        remote.beforeReply = method -> {
            if (method.startsWith("get")) {
                throw new CacheException(new InvalidClassException("Price"));
            }
        };

        assertThat(cache.get("a")).isNull();
        assertThat(cache.getAll(Set.of("a", "b"))).isEqualTo(Map.of("b", 2));
        assertThat(cache.get("a", key -> 3)).isEqualTo(3);

        assertThat(remote.backing.getCache("prices").get("a")).isEqualTo(3);
        assertThat(connectionOf(cache).generation()).as("outages").isZero();
    }

    @Test
    void aPlainValueThatHangsTheProviderIsAMissAndNoOutage() {
        WinnowCache<String, Integer> hasty = instance(HASTY).createCache("hasty", code());
        remote.backing.getCache("hasty").put("a", 1);
        remote.beforeReply = hang.holding("get");

        Threads.eventually(
                () -> assertThatCode(() -> assertThat(hasty.get("a")).isNull()).doesNotThrowAnyException());

        assertThat(connectionOf(hasty).isDown()).isFalse();
    }

    @Test
    void aProcessorDoesNotTakeAFailedReadForAnAbsentKey() {
        WinnowCache<String, Integer> cache = near();
        cache.put("a", 200);
        remote.beforeCall = failing("get");

        assertThatThrownBy(() -> cache.invoke("a", (entry, arguments) -> {
                    entry.setValue(entry.exists() ? entry.getValue() + 1 : 1);
                    return null;
                }))
                .isInstanceOf(CacheException.class);

        assertThat(remote.backing.getCache("prices").get("a")).isEqualTo(200);
    }

    @Test
    void aPlainValueThatBreaksIterationIsNoOutageAndIsCleared() {
        WinnowCache<String, Integer> cache = near();
        cache.put("a", 1);
        remote.beforeCall = failing("iterator");

        cache.clear();

        assertThat(cache.get("a")).isNull();
    }

    @Test
    void anAttemptToReconnectThatHangsIsGivenUp() {
        WinnowCache<String, Integer> cache = near();
        remote.down = true;
        assertThatThrownBy(() -> cache.get("a")).isInstanceOf(CacheUnavailableException.class);
        remote.down = false;
        CountDownLatch stuck = new CountDownLatch(1);
        remote.beforeCall = method -> {
            stuck.countDown();
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
        };
        reconnect(cache);
        Threads.waitFor(stuck);
        remote.beforeCall = method -> {};

        provider.advance(Duration.ofSeconds(31));

        Threads.eventually(() -> {
            reconnect(cache);
            assertThat(connectionOf(cache).isDown()).isFalse();
        });
    }

    @Test
    void ofManyCachesThatCloseOnlyTheFirstWaitsForAFrozenServer() {
        WinnowCacheManager manager = instance(HASTY);
        WinnowCache<String, Integer> patient = manager.createCache("prices", code());
        WinnowCache<String, Integer> hasty = manager.createCache("hasty", code());
        remote.beforeCall = method -> hang.pass();

        hasty.close();

        assertThat(connectionOf(patient).isDown()).isTrue();
    }

    @Test
    void anEventWhoseKeyHasLostItsHashStillInvalidates() {
        WinnowCache<Object, Object> one = instance().createCache("pairs", new WinnowConfiguration<>());
        WinnowCache<Object, Object> two = instance().createCache("pairs", new WinnowConfiguration<>());
        one.put(new HashedKey("p"), 1);
        assertThat(two.get(new HashedKey("p"))).isEqualTo(1).isEqualTo(two.peek(new HashedKey("p")));
        remote.eventKey = key -> {
            HashedKey damaged = new HashedKey(((HashedKey) key).text);
            damaged.hash = 0;
            return damaged;
        };

        one.remove(new HashedKey("p"));

        assertThat(two.get(new HashedKey("p"))).isNull();
    }

    @Test
    void aTypedCacheIsFoundAgainAfterAnOutage() {
        remote.needsTypes = true;
        WinnowCache<String, Integer> cache = near();
        near().put("a", 1);
        remote.down = true;
        assertThatThrownBy(() -> cache.get("a")).isInstanceOf(CacheUnavailableException.class);

        remote.down = false;

        Threads.eventually(() ->
                assertThatCode(() -> assertThat(cache.get("a")).isEqualTo(1)).doesNotThrowAnyException());
    }

    /** Like Spring's {@code SimpleKey}, it gets its hash back only through Java serialization. */
    private static final class HashedKey implements Serializable {
        private static final long serialVersionUID = 1L;

        final String text;
        transient int hash;

        HashedKey(String text) {
            this.text = text;
            this.hash = text.hashCode();
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof HashedKey key && key.text.equals(text);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        private Object readResolve() {
            return new HashedKey(text);
        }
    }
}
