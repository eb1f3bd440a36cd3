package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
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
    }
}
