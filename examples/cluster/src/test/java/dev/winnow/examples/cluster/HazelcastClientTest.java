package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.hazelcast.client.HazelcastClient;
import com.hazelcast.core.Hazelcast;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("deep")
class HazelcastClientTest extends ServerContract<HazelcastServer> {
    @Override
    HazelcastServer startEngine() throws IOException {
        return new HazelcastServer();
    }

    @Test
    void eachInstanceIsAClientOfOneMemberOnTheLoopbackAddress() {
        assertThat(Hazelcast.getAllHazelcastInstances()).hasSize(1);
        assertThat(HazelcastClient.getAllHazelcastClients())
                .hasSize(2)
                .allSatisfy(client -> assertThat(client.getCluster().getMembers())
                        .extracting(member -> member.getAddress().getHost())
                        .containsExactly("127.0.0.1"));
    }
}
