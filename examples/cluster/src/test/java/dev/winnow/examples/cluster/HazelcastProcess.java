package dev.winnow.examples.cluster;

import dev.winnow.examples.cluster.launched.HazelcastMember;
import dev.winnow.examples.cluster.launched.Storage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A Hazelcast member, for clients with the default timeouts and reconnect mode. */
final class HazelcastProcess implements ServerProcess {
    private final Path folder;
    private final int port;
    private final URI configuration;

    private Jvm jvm;
    private Storage storage;

    HazelcastProcess(Path folder) throws IOException {
        this.folder = folder;
        port = Templates.freePort();
        configuration =
                Templates.fill("hazelcast.xml", folder.resolve("member.xml"), Map.of("port", port, "first-port", port));
        start();
    }

    @Override
    public String provider() {
        return "com.hazelcast.client.cache.HazelcastClientCachingProvider";
    }

    @Override
    public String libraries() {
        return "hazelcast";
    }

    @Override
    public String fileName() {
        return "client.xml";
    }

    @Override
    public String configuration() {
        return """
                <hazelcast-client xmlns="http://www.hazelcast.com/schema/client-config">
                  <instance-name>client</instance-name>
                  <cluster-name>winnow-example</cluster-name>
                  <properties>
                    <property name="hazelcast.phone.home.enabled">false</property>
                    <property name="hazelcast.discovery.enabled">false</property>
                  </properties>
                  <network>
                    <cluster-members>
                      <address>127.0.0.1:%d</address>
                    </cluster-members>
                    <auto-detection enabled="false"/>
                  </network>
                </hazelcast-client>
                """.formatted(port);
    }

    @Override
    public long pid() {
        return jvm.pid();
    }

    @Override
    public void kill() {
        jvm.close();
    }

    @Override
    public void start() throws IOException {
        String classPath = System.getProperty("java.class.path");
        jvm = new Jvm(folder, List.of("-cp", classPath, HazelcastMember.class.getName(), configuration.toString()));
        storage = jvm.await(Storage.class);
    }

    @Override
    public int size(String cache) {
        return storage.size(cache);
    }

    @Override
    public void drop(String cache) {
        storage.drop(cache);
    }
}
