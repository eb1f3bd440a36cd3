package dev.winnow.internal.remote;

import static java.util.Objects.requireNonNull;

import dev.winnow.ValueCodec;
import dev.winnow.internal.codec.JavaCodec;
import dev.winnow.internal.time.Ticker;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a value in the cluster format.
 *
 * <pre>
 * byte  the version, 1
 * byte  the codec: 0 for Winnow's own, 1 for the cluster-codec
 * long  when it was written, in milliseconds since 1970
 * long  its deadline, likewise
 * long  a random write id, so that no two writes are equal
 * ...   what the codec made
 * </pre>
 */
final class Envelopes<V> {
    private static final byte VERSION = 1;
    private static final byte OWN_CODEC = 0;
    private static final byte USERS_CODEC = 1;
    private static final int WRITTEN_AT = 2;
    private static final int DEADLINE_AT = WRITTEN_AT + Long.BYTES;
    private static final int HEADER = DEADLINE_AT + 2 * Long.BYTES;

    /** Spring's stand-in for a cached null, which no user's codec expects. */
    private static final String NULL_VALUE = "org.springframework.cache.support.NullValue";

    private final Class<V> type;
    private final ValueCodec ownCodec;
    private final @Nullable ValueCodec usersCodec;
    private final long lifetime;
    private final Ticker ticker;

    Envelopes(Class<V> type, @Nullable ValueCodec usersCodec, Duration lifetime, Surroundings surroundings) {
        this.type = type;
        this.ownCodec = new JavaCodec(surroundings.loader());
        this.usersCodec = usersCodec;
        this.lifetime = lifetime.toMillis();
        this.ticker = surroundings.ticker();
    }

    Duration lifetime() {
        return Duration.ofMillis(lifetime);
    }

    /** Encodes a value, or throws a {@link CacheException} that names its class and the remedy. */
    byte[] seal(V value) {
        ValueCodec codec = usersCodec == null || value.getClass().getName().equals(NULL_VALUE) ? ownCodec : usersCodec;
        boolean own = codec instanceof JavaCodec;
        byte[] payload;
        try {
            payload = requireNonNull(codec.encode(value), "The codec returned null");
        } catch (IOException | RuntimeException e) {
            String remedy = own
                    ? "Make it and all that it holds Serializable, or name a ValueCodec in cluster-codec."
                    : "Teach the cluster-codec " + codec.getClass().getName() + " to encode it.";
            throw new CacheException(
                    "A value of " + value.getClass().getName() + " cannot be encoded: " + e + ". " + remedy, e);
        }
        long now = ticker.epochMillis();
        return ByteBuffer.allocate(HEADER + payload.length)
                .put(VERSION)
                .put(own ? OWN_CODEC : USERS_CODEC)
                .putLong(now)
                .putLong(now + lifetime)
                .putLong(ThreadLocalRandom.current().nextLong())
                .put(payload)
                .array();
    }

    /**
     * How many more milliseconds the value may be served, by its writer's lifetime and by this instance's. Bytes of another
     * version have none.
     */
    long millisLeft(byte[] envelope) {
        if (envelope.length < HEADER || envelope[0] != VERSION) {
            return 0;
        }
        ByteBuffer header = ByteBuffer.wrap(envelope);
        long deadline = Math.min(header.getLong(DEADLINE_AT), header.getLong(WRITTEN_AT) + lifetime);
        return Math.min(deadline - ticker.epochMillis(), lifetime);
    }

    /** Decodes a value that has time left. */
    V open(byte[] envelope) throws IOException {
        ValueCodec codec = envelope[1] == OWN_CODEC ? ownCodec : usersCodec;
        if (codec == null) {
            throw new IOException("It was written with a cluster-codec, and this instance has none");
        }
        try {
            Object value = codec.decode(Arrays.copyOfRange(envelope, HEADER, envelope.length));
            return type.cast(requireNonNull(value, "The codec returned null"));
        } catch (RuntimeException | LinkageError e) {
            throw new IOException(e);
        }
    }
}
