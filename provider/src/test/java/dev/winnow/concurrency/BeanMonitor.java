package dev.winnow.concurrency;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;

/** Reads every attribute of every cache's beans, bean after bean, as a JMX exporter does. */
final class BeanMonitor {
    private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    private final AtomicLong polls = new AtomicLong();
    private final List<ObjectName> beans = server.queryNames(null, null).stream()
            .filter(name -> name.getKeyProperty("Cache") != null)
            .toList();

    int beans() {
        return beans.size();
    }

    long polls() {
        return polls.get();
    }

    void pollNext() {
        ObjectName bean = beans.get((int) (polls.getAndIncrement() % beans.size()));
        try {
            for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
                server.getAttribute(bean, attribute.getName());
            }
        } catch (JMException e) {
            throw new IllegalStateException("Cannot read " + bean, e);
        }
    }
}
