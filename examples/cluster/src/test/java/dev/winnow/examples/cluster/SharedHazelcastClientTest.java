package dev.winnow.examples.cluster;

import org.junit.jupiter.api.Tag;

@Tag("deep")
class SharedHazelcastClientTest extends HazelcastClientTest {
    @Override
    Format format() {
        return Format.SHARED;
    }
}
