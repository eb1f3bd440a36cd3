package dev.winnow.testing;

import dev.winnow.CachePolicyMXBean;
import dev.winnow.Traces;
import dev.winnow.WinnowCache;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.configuration.Configuration;
import javax.cache.configuration.MutableConfiguration;
import javax.management.JMX;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/** Caches made from settings alone, and traffic to run through them. */
public final class Workloads {
    private Workloads() {}

    /** Opens a cache named {@code cache} in a manager of its own, with settings such as {@code "policy=mru shards=2"}. */
    public static WinnowCache<Long, Long> open(TestProvider provider, String settings, String... more) {
        return open(provider, "cache", new MutableConfiguration<>(), settings, more);
    }

    /**
     * Opens a cache in a new manager.
     *
     * @param more single settings, which may hold spaces
     */
    @SuppressWarnings("unchecked")
    public static <K, V> WinnowCache<K, V> open(
            TestProvider provider, String name, Configuration<K, V> configuration, String settings, String... more) {
        String[] lines = Stream.concat(Stream.of(("store-by-value=false " + settings).split(" ")), Stream.of(more))
                .map(setting -> "winnow.default." + setting)
                .toArray(String[]::new);
        return provider.manager(lines).createCache(name, configuration).unwrap(WinnowCache.class);
    }

    public static ObjectName beanName(Cache<?, ?> cache) {
        String uri = cache.getCacheManager().getURI().toString().replace(':', '.');
        try {
            return new ObjectName("dev.winnow:type=CachePolicy,CacheManager=" + uri + ",Cache=" + cache.getName());
        } catch (MalformedObjectNameException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static CachePolicyMXBean bean(Cache<?, ?> cache) {
        return JMX.newMXBeanProxy(ManagementFactory.getPlatformMBeanServer(), beanName(cache), CachePolicyMXBean.class);
    }

    /** Requests in which the key of rank n is asked for in proportion to 1 / n^0.9. */
    public static List<Long> zipf(int keys, int requests, long seed) {
        double[] cumulative = new double[keys];
        Arrays.setAll(cumulative, rank -> (rank == 0 ? 0 : cumulative[rank - 1]) + Math.pow(rank + 1, -0.9));

        return new Random(seed)
                .doubles(requests, 0, cumulative[keys - 1])
                .mapToObj(point -> (long) Math.abs(Arrays.binarySearch(cumulative, point) + 1))
                .toList();
    }

    public static List<Long> loop(int keys, int passes) {
        return LongStream.range(0, (long) keys * passes)
                .mapToObj(request -> request % keys)
                .toList();
    }

    public static double hitRatio(Cache<Long, Long> cache, List<Long> keys) {
        return (double) Traces.replay(cache, keys) / keys.size();
    }
}
