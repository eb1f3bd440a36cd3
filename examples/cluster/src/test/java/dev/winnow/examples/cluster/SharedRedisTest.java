package dev.winnow.examples.cluster;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.condition.EnabledIf;

@Tag("deep")
@EnabledIf(value = "dev.winnow.examples.cluster.RedisServer#isInstalled", disabledReason = RedisServer.MISSING)
class SharedRedisTest extends RedisTest {
    @Override
    Format format() {
        return Format.SHARED;
    }
}
