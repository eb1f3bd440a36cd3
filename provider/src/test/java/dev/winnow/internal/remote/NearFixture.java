package dev.winnow.internal.remote;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Internals;
import dev.winnow.testing.TestProvider;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.cache.Cache;
import org.junit.jupiter.api.AutoClose;

/** Application instances on a fake clock, in front of one {@link FakeRemote}. */
abstract class NearFixture {
    @AutoClose
    final TestProvider provider = new TestProvider();

    @AutoClose
    final FakeRemote remote = new FakeRemote(provider.manager());

    static WinnowConfiguration<String, Integer> code() {
        return new WinnowConfiguration<String, Integer>().setTypes(String.class, Integer.class);
    }

    /** A hook of the remote that fails each call of one method. */
    static Consumer<String> failing(String failingMethod) {
        return method -> {
            if (method.equals(failingMethod)) {
                throw new IllegalStateException("connection reset");
            }
        };
    }

    /** Does what a cache's connection does each second. An attempt to reconnect ends in the background. */
    static void reconnect(Cache<?, ?> cache) {
        Internals.call(connectionOf(cache), "keepUp");
    }

    static RemoteConnection connectionOf(Cache<?, ?> cache) {
        return (RemoteConnection) Internals.field(cache, "remote", "format", "remote", "connection");
    }

    WinnowCacheManager instance(String... settings) {
        return instanceIn("shared", settings);
    }

    /** The format is {@code shared} or {@code cluster}. */
    WinnowCacheManager instanceIn(String format, String... settings) {
        Stream<String> sharing = Stream.of(
                "winnow.default." + format + "-provider=" + FakeRemote.Provider.class.getName(),
                "winnow.default." + format + "-uri=" + remote.uri,
                "winnow.default.cluster-timeout=1m", // tests hold calls up, and time none
                "winnow.default.statistics=true");
        return provider.manager(Stream.concat(sharing, Stream.of(settings)).toArray(String[]::new));
    }

    WinnowCache<String, Integer> near(String... settings) {
        return instance(settings).createCache("prices", code());
    }
}
