package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.function.Supplier;
import javax.cache.CacheException;

class SharedHazelcastProcessesTest extends SharedProcessContract {
    @Override
    ServerProcess startServer() throws IOException {
        return new HazelcastProcess(folder);
    }

    @Override
    String releasedUri() {
        return "classpath:" + server.fileName();
    }

    /** Java serialization gives the new field its default value. */
    @Override
    String changedRecord() {
        return "Product[name=old, stock=0]";
    }

    /** Hazelcast refuses to write a view. */
    @Override
    void assertViewCall(Supplier<String> call) {
        assertThatThrownBy(call::get)
                .hasMessageStartingWith(CacheException.class.getName())
                .hasMessageContaining("HazelcastSerializationException");
    }
}
