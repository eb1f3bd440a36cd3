package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.core.Hazelcast;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("deep")
class HazelcastTest extends ClusterContract<HazelcastMembers> {
    @Override
    HazelcastMembers startEngine() throws IOException {
        return new HazelcastMembers();
    }

    @Test
    void theTwoMembersFormOneClusterOnTheLoopbackAddress() {
        assertThat(Hazelcast.getAllHazelcastInstances())
                .hasSize(2)
                .allSatisfy(member -> assertThat(member.getCluster().getMembers())
                        .extracting(peer -> peer.getAddress().getHost())
                        .containsExactly("127.0.0.1", "127.0.0.1"));
    }
}
