package dev.winnow.examples.cluster;

import java.io.IOException;

class ClusterHazelcastProcessesTest extends ClusterProcessContract {
    @Override
    ServerProcess startServer() throws IOException {
        return new HazelcastProcess(folder);
    }
}
