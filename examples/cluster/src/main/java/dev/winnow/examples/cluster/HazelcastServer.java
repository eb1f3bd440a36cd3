package dev.winnow.examples.cluster;

import com.hazelcast.client.HazelcastClient;
import com.hazelcast.config.UrlXmlConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;

/**
 * One Hazelcast member, and a client of it for each instance, which Hazelcast's provider starts from the configuration at
 * the URI. As with {@link HazelcastMembers} the instances share that URI, so the file is rewritten to name each client.
 */
final class HazelcastServer implements Server {
    private final int port;
    private final URI memberConfiguration;
    private final Path clientConfiguration;

    private HazelcastInstance member;

    HazelcastServer() throws IOException {
        port = Templates.freePort();
        memberConfiguration = Templates.fill(
                "hazelcast.xml", Templates.temporaryFile(".xml"), Map.of("port", port, "first-port", port));
        clientConfiguration = Templates.temporaryFile(".xml");
        start();
    }

    @Override
    public String provider() {
        return "com.hazelcast.client.cache.HazelcastClientCachingProvider";
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public URI uri(int instance, int through) {
        return Templates.fill(
                "hazelcast-client.xml", clientConfiguration, Map.of("port", through, "instance", instance));
    }

    @Override
    public void start() throws IOException {
        member = Hazelcast.newHazelcastInstance(new UrlXmlConfig(memberConfiguration.toURL()));
    }

    @Override
    public void stop() {
        member.getLifecycleService().terminate();
    }

    /** Closing a cache manager leaves its client running. */
    @Override
    public void close() {
        HazelcastClient.shutdownAll();
        stop();
    }
}
