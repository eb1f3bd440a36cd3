package app;

import dev.winnow.CachePolicyMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.management.JMX;
import javax.management.ObjectName;

public class Main {
    record Page(List<String> lines) implements java.io.Serializable {}

    public static void main(String[] arguments) throws Exception {
        try (CacheManager manager = Caching.getCachingProvider().getCacheManager()) {
            Cache<Integer, Page> pages = manager.getCache("report-pages");
            manager.enableStatistics("report-pages", true);
            manager.enableManagement("report-pages", true);
            pages.put(1, new Page(new ArrayList<>(List.of("total"))));
            pages.get(1);

            var server = ManagementFactory.getPlatformMBeanServer();
            String name = ",CacheManager=winnow.default,Cache=report-pages";
            var policy = JMX.newMXBeanProxy(
                    server, new ObjectName("dev.winnow:type=CachePolicy" + name), CachePolicyMXBean.class);
            Object hits = server.getAttribute(new ObjectName("javax.cache:type=CacheStatistics" + name), "CacheHits");
            System.out.println(policy.getPolicy() + " " + policy.getMaximumSize() + " hits=" + hits);
        }
    }
}
