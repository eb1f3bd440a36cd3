package dev.winnow.examples.cluster;

import com.hazelcast.core.Hazelcast;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A Hazelcast member for each instance, which Hazelcast's provider starts from the configuration at the URI.
 *
 * <p>Hazelcast makes that URI a part of each cache's name, so all instances must use the same one. On separate machines
 * they would have the same file. Here they need different ports, so the file is rewritten as each one starts.
 */
final class HazelcastMembers implements Engine {
    private final Path configuration;
    private final List<Integer> ports;

    HazelcastMembers() throws IOException {
        configuration = Templates.temporaryFile(".xml");
        ports = List.of(Templates.freePort(), Templates.freePort());
    }

    @Override
    public String provider() {
        return "com.hazelcast.cache.HazelcastMemberCachingProvider";
    }

    @Override
    public URI uri(int instance) {
        return Templates.fill(
                "hazelcast.xml", configuration, Map.of("port", ports.get(instance), "first-port", ports.get(0)));
    }

    /** Closing a cache manager leaves its member running. */
    @Override
    public void close() {
        Hazelcast.shutdownAll();
    }
}
