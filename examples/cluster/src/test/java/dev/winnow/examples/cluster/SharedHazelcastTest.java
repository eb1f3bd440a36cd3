package dev.winnow.examples.cluster;

import org.junit.jupiter.api.Tag;

@Tag("deep")
class SharedHazelcastTest extends HazelcastTest {
    @Override
    Format format() {
        return Format.SHARED;
    }
}
