package dev.winnow.examples.cluster;

import java.io.IOException;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf(value = "dev.winnow.examples.cluster.RedisServer#isInstalled", disabledReason = RedisServer.MISSING)
class ClusterRedisProcessesTest extends ClusterProcessContract {
    @Override
    ServerProcess startServer() throws IOException {
        return new RedisProcess();
    }
}
