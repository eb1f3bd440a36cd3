package dev.winnow.examples.jmx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.WinnowCache;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.rmi.registry.LocateRegistry;
import java.util.List;
import java.util.Map;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RemoteResizeTest {
    @AutoClose
    private final CacheManager manager = Caching.getCachingProvider().getCacheManager();

    private final WinnowCache<?, ?> cache = RemoteResize.managedCache(manager, "pages");

    @AutoClose
    private LoopbackServer server;

    @BeforeEach
    void startServer() throws IOException {
        server = new LoopbackServer();
    }

    @Test
    void aClientWithoutWinnowReadsEveryAttributeAndResizes() throws Exception {
        List<String> output = RemoteResize.runClient(server, "pages", 25);

        assertThat(output)
                .contains(
                        "Winnow is on the client's class path: false",
                        "  CacheHits = 80",
                        "  MaximumSize = 100",
                        "  Size = 80");
        MBeanServer local = ManagementFactory.getPlatformMBeanServer();
        var beans = local.queryNames(new ObjectName("*:Cache=pages,*"), null);
        assertThat(beans)
                .extracting(bean -> bean.getKeyProperty("type"))
                .contains("CacheStatistics", "CacheConfiguration", "CachePolicy");
        for (ObjectName bean : beans) {
            assertThat(output).contains(bean.toString());
            int line = output.indexOf(bean.toString());
            for (MBeanAttributeInfo attribute : local.getMBeanInfo(bean).getAttributes()) {
                assertThat(output.get(++line)).startsWith("  " + attribute.getName() + " = ");
            }
        }
        assertThat(cache.capacity()).isEqualTo(25);
        assertThat(cache.size()).isEqualTo(25);
    }

    @Test
    void aNegativeSizeIsRefusedWithAnExceptionThatTheClientCanRead() {
        assertThatThrownBy(() -> RemoteResize.runClient(server, "pages", -1))
                .hasMessageContainingAll("IllegalArgumentException", "-1")
                .hasMessageNotContaining("ClassNotFoundException");
        assertThat(cache.capacity()).isEqualTo(100);
        assertThat(cache.size()).isEqualTo(80);
    }

    @Test
    void theRegistryAndTheConnectorShareOneLoopbackSocket() throws Exception {
        assertThat(server.sockets).hasSize(1);
        var socket = server.sockets.get(0);
        assertThat(socket.getInetAddress().getHostAddress()).isEqualTo("127.0.0.1");

        var connector =
                LocateRegistry.getRegistry("127.0.0.1", socket.getLocalPort()).lookup("jmxrmi");
        assertThat(connector.toString()).contains("[127.0.0.1:" + socket.getLocalPort() + "]");
    }

    @Test
    @SuppressWarnings("BanJNDI") // the URL is that of the test's own server
    void aWrongPasswordIsRefused() {
        assertThatThrownBy(() -> JMXConnectorFactory.connect(server.url, Map.of(JMXConnector.CREDENTIALS, "wrong")))
                .isInstanceOf(SecurityException.class);
    }
}
