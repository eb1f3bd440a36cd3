package dev.winnow.internal.stats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Threads;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.openjdk.jol.vm.VM;

/** What one more cache retains, by JOL's sizes, with its bean and its entry in the MBean server. */
class FootprintTest {
    private static final int CACHES = 8;
    private static final int THREADS = 64;
    private static final int READS = 1_500;

    static {
        System.setProperty("jol.magicFieldOffset", "true"); // for records and lambdas
        System.setProperty("jol.skipDynamicAttach", "true");
        System.setProperty("jol.skipHotspotSAAttach", "true");
    }

    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCacheManager manager = provider.manager();

    @Test
    void aSmallCacheThatManyThreadsReadTakesAtMost8Kilobytes() {
        openAndRead(0, 1);
        Map<String, Long> before = bytesByPackage();
        openAndRead(1, 1 + CACHES);
        Map<String, Long> each = bytesByPackage();
        each.replaceAll((owner, bytes) -> (bytes - before.getOrDefault(owner, 0L)) / CACHES);
        each.values().removeIf(bytes -> bytes == 0);

        long total = each.values().stream().mapToLong(Long::longValue).sum();
        System.out.println("A small cache takes " + total + " bytes: " + each);
        assertThat(total).as("the sum of %s", each).isBetween(1_024L, 8 * 1_024L);
    }

    private void openAndRead(int from, int to) {
        List<WinnowCache<Integer, String>> caches = IntStream.range(from, to)
                .mapToObj(number -> manager.getOrCreateCache(
                        "cache" + number,
                        new WinnowConfiguration<Integer, String>()
                                .setExpireAfterWrite(Duration.ofMinutes(10))
                                .setStatisticsEnabled(true)))
                .toList();
        caches.forEach(cache -> cache.put(1, "one"));
        Threads.race(THREADS, number -> {
            for (int i = 0; i < READS; i++) {
                caches.forEach(cache -> cache.get(1));
            }
        });
        assertThat(caches)
                .allSatisfy(cache -> assertThat(cache.liveStats().hits()).isEqualTo(THREADS * READS));
    }

    /** Charges each object to the package of Winnow that is nearest on a path to it. */
    private Map<String, Long> bytesByPackage() {
        record Found(Object object, String owner) {}
        Map<String, Long> bytes = new TreeMap<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Found> queue = new ArrayDeque<>(
                List.of(new Found(manager, "manager"), new Found(ManagementFactory.getPlatformMBeanServer(), "jmx")));
        while (!queue.isEmpty()) {
            Found found = queue.remove();
            Object object = found.object();
            if (isRetained(object) && seen.add(object)) {
                String home = object.getClass().getPackageName();
                String owner =
                        home.startsWith("dev.winnow") ? home.substring(home.lastIndexOf('.') + 1) : found.owner();
                bytes.merge(owner, VM.current().sizeOf(object), Long::sum);
                referencesOf(object).forEach(next -> queue.add(new Found(next, owner)));
            }
        }
        return bytes;
    }

    /** JOL's own walk would go on through these, into the whole of the running JVM. */
    private static boolean isRetained(Object object) {
        return object != null
                && !(object instanceof Class
                        || object instanceof ClassLoader
                        || object instanceof Thread
                        || object instanceof ThreadGroup
                        || object instanceof Module);
    }

    private static List<Object> referencesOf(Object object) {
        if (object instanceof Object[] array) {
            return Arrays.asList(array);
        }
        List<Object> references = new ArrayList<>();
        for (Class<?> type = object.getClass(); type != null && type != Reference.class; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!field.getType().isPrimitive() && !Modifier.isStatic(field.getModifiers())) {
                    references.add(VM.current().getObject(object, VM.current().fieldOffset(field)));
                }
            }
        }
        return references;
    }
}
