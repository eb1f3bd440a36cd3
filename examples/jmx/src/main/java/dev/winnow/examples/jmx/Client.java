package dev.winnow.examples.jmx;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import javax.management.Attribute;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.jspecify.annotations.Nullable;

/** Prints every attribute of every cache's beans, and then resizes one cache. Needs only the JDK to run. */
public final class Client {
    static final String PASSWORD_VARIABLE = "JMX_PASSWORD";

    private Client() {}

    @SuppressWarnings("BanJNDI") // a JMX URL is a JNDI name, and this one comes from the person who runs the client
    public static void main(String[] args) throws IOException, JMException {
        String password = System.getenv(PASSWORD_VARIABLE);
        if (args.length != 3 || password == null) {
            throw new IllegalArgumentException(
                    "Usage: " + PASSWORD_VARIABLE + "=... Client <JMX URL> <cache> <new maximum size>");
        }
        long maximumSize = Long.parseLong(args[2]);
        System.out.println("Winnow is on the client's class path: "
                + (Client.class.getResource("/dev/winnow/WinnowCache.class") != null));

        try (JMXConnector connector =
                JMXConnectorFactory.connect(new JMXServiceURL(args[0]), Map.of(JMXConnector.CREDENTIALS, password))) {
            MBeanServerConnection server = connector.getMBeanServerConnection();
            for (String pattern : List.of("javax.cache:*", "dev.winnow:*")) {
                for (ObjectName bean : new TreeSet<>(server.queryNames(new ObjectName(pattern), null))) {
                    print(server, bean);
                }
            }
            server.setAttribute(policyBean(server, args[1]), new Attribute("MaximumSize", maximumSize));
        }
    }

    private static ObjectName policyBean(MBeanServerConnection server, String cache) throws IOException, JMException {
        return server.queryNames(new ObjectName("dev.winnow:type=CachePolicy,*"), null).stream()
                .filter(bean -> cache.equals(bean.getKeyProperty("Cache")))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("No cache named " + cache + " has management enabled"));
    }

    private static void print(MBeanServerConnection server, ObjectName bean) throws IOException, JMException {
        System.out.println(bean);
        for (MBeanAttributeInfo attribute : server.getMBeanInfo(bean).getAttributes()) {
            System.out.println(
                    "  " + attribute.getName() + " = " + plain(server.getAttribute(bean, attribute.getName())));
        }
    }

    /** Writes out an open type's values without the description of the type. */
    private static String plain(@Nullable Object value) {
        if (value instanceof TabularData table) {
            return plain(table.values().toArray());
        } else if (value instanceof CompositeData row) {
            return plain(row.values().toArray());
        } else if (value instanceof Object[] array) {
            return Arrays.stream(array).map(Client::plain).toList().toString();
        }
        return String.valueOf(value);
    }
}
