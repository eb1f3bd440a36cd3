package dev.winnow.examples.cluster.launched;

import com.hazelcast.cache.ICache;
import com.hazelcast.config.UrlXmlConfig;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastInstance;
import java.io.IOException;

/** A process that is one Hazelcast member. Its argument is the URL of its configuration. */
public final class HazelcastMember implements Storage {
    private final HazelcastInstance member;

    private HazelcastMember(HazelcastInstance member) {
        this.member = member;
    }

    public static void main(String[] args) throws IOException {
        UrlXmlConfig configuration = new UrlXmlConfig(args[0]);
        Commands.serve(Storage.class, () -> new HazelcastMember(Hazelcast.newHazelcastInstance(configuration)));
    }

    @Override
    public int size(String cache) {
        return find(cache).size();
    }

    @Override
    public void drop(String cache) {
        find(cache).clear();
    }

    /** The full name starts with the clients' URI. */
    private ICache<?, ?> find(String name) {
        return member.getDistributedObjects().stream()
                .filter(object -> object instanceof ICache && object.getName().endsWith(name))
                .map(object -> (ICache<?, ?>) object)
                .findAny()
                .orElseThrow();
    }
}
