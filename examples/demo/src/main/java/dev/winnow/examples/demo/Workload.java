package dev.winnow.examples.demo;

import dev.winnow.CachePolicyMXBean;
import dev.winnow.EvictionPolicy;
import java.lang.management.ManagementFactory;
import java.util.EnumMap;
import java.util.Map;
import javax.cache.management.CacheStatisticsMXBean;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;
import org.springframework.cache.Cache;

/** Requests to one cached service. The cache is steered and read through its JMX beans, as JConsole would do it. */
record Workload(String title, Cache cache, Runnable requests) {
    /** Runs the requests under each policy, from an empty cache, and then puts the configured policy back. */
    Map<EvictionPolicy, Float> hitPercentages() {
        String configured = policyBean().getPolicy();
        Map<EvictionPolicy, Float> percentages = new EnumMap<>(EvictionPolicy.class);
        for (EvictionPolicy policy : EvictionPolicy.values()) {
            restartWith(policy.name());
            requests.run();
            percentages.put(policy, statisticsBean().getCacheHitPercentage());
        }
        restartWith(configured);
        return percentages;
    }

    long cacheSize() {
        return policyBean().getMaximumSize();
    }

    private void restartWith(String policy) {
        cache.clear();
        policyBean().setPolicy(policy);
        statisticsBean().clear();
    }

    private CachePolicyMXBean policyBean() {
        return bean("dev.winnow:type=CachePolicy", CachePolicyMXBean.class);
    }

    private CacheStatisticsMXBean statisticsBean() {
        return bean("javax.cache:type=CacheStatistics", CacheStatisticsMXBean.class);
    }

    private <T> T bean(String kind, Class<T> type) {
        MBeanServer server = ManagementFactory.getPlatformMBeanServer();
        String pattern = kind + ",Cache=" + cache.getName() + ",*";
        try {
            ObjectName name = server.queryNames(new ObjectName(pattern), null).stream()
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException(
                            "No bean matches " + pattern + ". The demo needs statistics and management on."));
            return JMX.newMXBeanProxy(server, name, type);
        } catch (MalformedObjectNameException e) {
            throw new IllegalArgumentException(pattern, e);
        }
    }
}
