package dev.winnow.internal.remote;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;

/** Application instances on a fake clock, in front of one {@link FakeRemote}. */
abstract class NearFixture {
    @AutoClose
    final FakeRemote remote = new FakeRemote();

    @AutoClose
    final TestProvider provider = new TestProvider();

    static WinnowConfiguration<String, Integer> code() {
        return new WinnowConfiguration<String, Integer>().setTypes(String.class, Integer.class);
    }

    WinnowCacheManager instance(String... settings) {
        Stream<String> sharing = Stream.of(
                "winnow.default.shared-provider=" + FakeRemote.Provider.class.getName(),
                "winnow.default.shared-uri=" + remote.uri,
                "winnow.default.cluster-timeout=1m", // tests hold calls up, and time none
                "winnow.default.statistics=true");
        return provider.manager(Stream.concat(sharing, Stream.of(settings)).toArray(String[]::new));
    }

    WinnowCache<String, Integer> near(String... settings) {
        return instance(settings).createCache("prices", code());
    }
}
