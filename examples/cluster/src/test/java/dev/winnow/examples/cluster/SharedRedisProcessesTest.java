package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.function.Supplier;
import org.junit.jupiter.api.condition.EnabledIf;

@EnabledIf(value = "dev.winnow.examples.cluster.RedisServer#isInstalled", disabledReason = RedisServer.MISSING)
class SharedRedisProcessesTest extends SharedProcessContract {
    @Override
    ServerProcess startServer() throws IOException {
        return new RedisProcess();
    }

    /** It could not open a {@code classpath:} URI. */
    @Override
    String releasedUri() throws IOException {
        return Files.writeString(folder.resolve(server.fileName()), server.configuration())
                .toUri()
                .toString();
    }

    /** Kryo cannot read it, which is a miss. */
    @Override
    String changedRecord() {
        return "Product[name=new, stock=7]";
    }

    /** Kryo writes a view and cannot read it, so each call is a miss. */
    @Override
    void assertViewCall(Supplier<String> call) {
        assertThat(call.get()).isEqualTo("[tea]");
    }
}
