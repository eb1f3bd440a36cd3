package dev.winnow.examples.cluster;

import java.io.IOException;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf(value = "dev.winnow.examples.cluster.RedisServer#isInstalled", disabledReason = RedisServer.MISSING)
class RedisTest extends ServerContract<RedisServer> {
    @Override
    RedisServer startEngine() throws IOException {
        return new RedisServer();
    }
}
