package dev.winnow.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import dev.winnow.testing.Workloads;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Looking at a cache changes nothing in it, and its counters can be read whatever else goes on. */
class WatchingTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCache<Long, Long> cache =
            Workloads.open(provider, "policy=fbr statistics=true management=true");

    @Test
    void aLoneReaderLosesNoHitToAWatcher() {
        int reads = 300_000;
        cache.put(0L, 0L);
        AtomicBoolean reading = new AtomicBoolean(true);
        Threads.Actor<Object> watcher = Threads.start(() -> {
            while (reading.get()) {
                cache.stats();
                cache.frequency(0L);
                cache.peekVictim();
                cache.hotKeys();
            }
        });

        for (int i = 0; i < reads; i++) {
            cache.get(0L);
        }
        reading.set(false);
        watcher.join();

        assertThat(cache.frequency(0L)).isEqualTo(reads + 1);
        assertThat(cache.stats().droppedReadRatio()).isZero();
    }

    @Test
    void everyCounterOfEveryBeanCanBeReadWhileTheShardIsLocked() throws JMException {
        Traces.replay(cache, List.of(1L, 1L, 2L));
        Set<String> needTheLock = Set.of(
                "MinFrequency",
                "MaxFrequency",
                "FrequencyDistribution",
                "ShadowHitRatios",
                "ShadowVictimFrequencies",
                "RecommendedPolicy",
                "HotKeys");
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        String owner = Workloads.beanName(cache).toString().replace("dev.winnow:type=CachePolicy", "*:type=*");
        Set<ObjectName> beans = server.queryNames(new ObjectName(owner), null);
        Callable<Map<String, Object>> readAll = () -> {
            Map<String, Object> values = new HashMap<>();
            for (ObjectName bean : beans) {
                for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
                    if (!needTheLock.contains(attribute.getName())) {
                        values.put(attribute.getName(), server.getAttribute(bean, attribute.getName()));
                    }
                }
            }
            return values;
        };

        Map<String, Object> values = Internals.storeOf(cache)
                .shards()
                .all()
                .get(0)
                .inspect(locked -> Threads.start(readAll).join());

        assertThat(beans).hasSize(3);
        assertThat(values)
                .containsEntry("CacheHits", 1L)
                .containsEntry("Size", 2L)
                .containsEntry("Weight", 2L);
    }
}
