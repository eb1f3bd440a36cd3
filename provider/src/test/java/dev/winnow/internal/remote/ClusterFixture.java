package dev.winnow.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.ValueCodec;
import dev.winnow.WinnowCacheManager;
import dev.winnow.internal.codec.CanonicalKeys;
import dev.winnow.testing.Internals;
import dev.winnow.testing.LogCapture;
import java.io.IOException;
import javax.cache.Cache;
import org.junit.jupiter.api.AutoClose;

/** Instances in the cluster format. Their periodic tasks can be run on the test's thread. */
abstract class ClusterFixture extends NearFixture {
    static final String CONTROL = "winnow.1.control";
    static final String DIGITS = "winnow.default.cluster-codec=" + Digits.class.getName();

    @AutoClose
    final LogCapture log = new LogCapture();

    @Override
    WinnowCacheManager instance(String... settings) {
        return instanceIn("cluster", settings);
    }

    /** What the remote cache holds: {@link Bytes}, a lease or null. */
    Object stored(String key) {
        return entries().get(canonical(key));
    }

    Cache<Object, Object> entries() {
        return remote.backing.getCache("winnow.1.cache.prices");
    }

    static String canonical(String key) {
        return new CanonicalKeys(ClusterFixture.class.getClassLoader()).encode(key);
    }

    /** Reads the control cache, as an instance does each second. */
    static void poll(Cache<?, ?> cache) {
        Internals.call(Internals.field(cache, "remote", "format", "control"), "poll");
    }

    /** Makes owed removals and renews leases, as a cache does each second. */
    static void keepUp(Cache<?, ?> cache) {
        Internals.call(Internals.field(cache, "remote", "format"), "keepUp");
    }

    /** A value that is not serializable. */
    record Price(int cents) {}

    /** Writes an integer as its digits, and a {@link Price} with a sign before them. */
    public static final class Digits implements ValueCodec {
        @Override
        public byte[] encode(Object value) throws IOException {
            if (value instanceof Price price) {
                return ("$" + price.cents()).getBytes(UTF_8);
            } else if (value instanceof Integer) {
                return value.toString().getBytes(UTF_8);
            }
            throw new IOException("not a number");
        }

        @Override
        public Object decode(byte[] bytes) {
            String text = new String(bytes, UTF_8);
            return text.startsWith("$") ? new Price(Integer.parseInt(text.substring(1))) : Integer.valueOf(text);
        }
    }
}
