package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import javax.cache.CacheException;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What two instances can also expect of an engine that goes down without them. */
abstract class ServerContract<E extends Server> extends ClusterContract<E> {
    @Test
    @Order(OUTAGE)
    @Tag("deep")
    void writesFailWhileTheServerIsDownAndInvalidationResumesWhenItReturns() throws IOException {
        cacheOnBoth("wine", 1);
        cacheOnBoth("cider", 1);
        awaitAnEvent(one.cache("prices"), two.cache("prices")); // so that none is still on its way to drop a copy
        cacheOnBoth("wine", 1);
        cacheOnBoth("cider", 1);
        WinnowCache<Object, Object> idle = two.cache("idle");
        one.cache("idle").put("wine", 1);
        long puts = one.cache("prices").stats().puts();

        engine.stop();
        try {
            assertThatThrownBy(() -> one.cache("prices").put("wine", 2))
                    .isInstanceOf(CacheException.class)
                    .hasMessageContaining("cache \"prices\" of " + engine.provider());
            assertThatThrownBy(() -> one.prices().changed("cider")).isInstanceOf(CacheException.class);
            assertThat(one.cache("prices").peek("wine")).isNull();
            assertThat(one.cache("prices").stats().puts()).isEqualTo(puts);
            assertThatThrownBy(() -> two.prices().of("beer")).isInstanceOf(CacheException.class);
            assertThatThrownBy(() -> two.prices().of("ale")).isInstanceOf(CacheException.class);
            assertThat(two.prices().of("cider")).as("a local hit").isEqualTo(1);
        } finally {
            engine.start();
        }

        cacheOnBoth("wine", 3);
        eventually(() -> one.cache("prices").put("wine", 4));
        eventually(() -> assertThat(two.prices().of("wine")).isEqualTo(4));
        awaitAnEvent(one.cache("prices"), two.cache("prices"));
        awaitAnEvent(two.cache("prices"), one.cache("prices"));
        awaitAnEvent(one.cache("idle"), idle); // it saw no call fail, so the engine must subscribe again by itself
    }

    /** Only an event drops the copy of one key and leaves that of another. */
    private static void awaitAnEvent(WinnowCache<Object, Object> writer, WinnowCache<Object, Object> reader) {
        AtomicInteger rounds = new AtomicInteger();
        eventually(() -> {
            String changed = "changed-" + rounds.incrementAndGet();
            writer.putIfAbsent("untouched", 1);
            writer.put(changed, 1);
            assertThat(reader.get("untouched")).isEqualTo(1).isEqualTo(reader.peek("untouched"));
            assertThat(reader.get(changed)).isEqualTo(1).isEqualTo(reader.peek(changed));

            writer.put(changed, 2);

            await().pollInterval(Duration.ofMillis(10)).until(() -> reader.peek(changed) == null);
            assertThat(reader.peek("untouched")).isEqualTo(1);
        });
    }
}
