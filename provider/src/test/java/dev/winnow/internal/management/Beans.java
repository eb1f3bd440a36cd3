package dev.winnow.internal.management;

import java.lang.management.ManagementFactory;
import java.util.Set;
import javax.cache.Cache;
import javax.cache.management.CacheStatisticsMXBean;
import javax.management.JMX;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/** Finds beans as a monitoring tool does. */
final class Beans {
    static final MBeanServer SERVER = ManagementFactory.getPlatformMBeanServer();
    static final String STATISTICS = "javax.cache:type=CacheStatistics";
    static final String CONFIGURATION = "javax.cache:type=CacheConfiguration";
    static final String POLICY = "dev.winnow:type=CachePolicy";

    private Beans() {}

    /** The name that Micrometer computes, with no escaping but for the URI's colons. */
    static ObjectName nameOf(String kind, Cache<?, ?> cache) {
        String uri = cache.getCacheManager().getURI().toString().replace(':', '.');
        return name(kind + ",CacheManager=" + uri + ",Cache=" + cache.getName());
    }

    static Set<ObjectName> ofAllCaches() {
        return SERVER.queryNames(name("*:CacheManager=*,Cache=*,*"), null);
    }

    static CacheStatisticsMXBean statistics(Cache<?, ?> cache) {
        return JMX.newMXBeanProxy(SERVER, nameOf(STATISTICS, cache), CacheStatisticsMXBean.class);
    }

    private static ObjectName name(String text) {
        try {
            return new ObjectName(text);
        } catch (MalformedObjectNameException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
