package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf(value = "dev.winnow.examples.cluster.RedisServer#isInstalled", disabledReason = RedisServer.MISSING)
class RedisTest extends ClusterContract<RedisServer> {
    @Override
    RedisServer startEngine() throws IOException {
        return new RedisServer();
    }

    @Test
    void writesFailWhileRedisIsDownAndInvalidationResumesWhenItReturns() throws IOException {
        cacheOnBoth("wine", 1);

        engine.close();
        try {
            assertThatThrownBy(() -> one.cache("prices").put("wine", 2))
                    .isInstanceOf(CacheException.class)
                    .hasMessageContaining("The shared cache \"prices\"");
            assertThat(one.cache("prices").peek("wine")).isNull();
            assertThatThrownBy(() -> two.prices().of("beer")).isInstanceOf(CacheException.class);
        } finally {
            engine.restart();
        }

        cacheOnBoth("wine", 3);
        eventually(() -> one.cache("prices").put("wine", 4));
        eventually(() -> assertThat(two.prices().of("wine")).isEqualTo(4));

        // Once a copy lasts, the link has settled and only an event can drop it.
        await().during(Duration.ofMillis(1500)).atMost(Duration.ofSeconds(30)).until(() -> {
            boolean kept = two.cache("prices").peek("wine") != null;
            two.prices().of("wine");
            return kept;
        });
        one.cache("prices").put("wine", 5);
        eventually(() -> assertThat(two.prices().of("wine")).isEqualTo(5));
    }
}
