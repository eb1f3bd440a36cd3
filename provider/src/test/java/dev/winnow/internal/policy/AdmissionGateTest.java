package dev.winnow.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class AdmissionGateTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    @Test
    void anUnusedVictimWithAHotKeysHashDoesNotShutTheGate() {
        WinnowCache<Long, Long> cache = provider.manager(
                        "winnow.default.policy=lru",
                        "winnow.default.admission=tinylfu",
                        "winnow.default.maximum-size=100")
                .createCache("c", new WinnowConfiguration<>());
        cache.put(1L << 32 | 1, 0L); // its hash code is 0, like that of the hot key
        LongStream.range(0, 99).forEach(key -> cache.put(key, key));

        for (long request = 0; request < 5_000; request++) {
            cache.get(0L);
            cache.get(1_000 + request % 50, key -> key);
        }

        assertThat(LongStream.range(1_000, 1_050)).allMatch(cache::containsKey);
    }
}
