package dev.winnow;

import java.io.IOException;

/**
 * Turns the values of a clustered cache into bytes and back, in place of Java serialization. Name the class in {@code
 * cluster-codec}. It needs a public constructor without parameters, and is called by many threads at once.
 *
 * @since 0.2.0
 */
public interface ValueCodec {
    /**
     * Encodes a value.
     *
     * @param value a value of the cache, but never Spring's stand-in for null
     * @return the bytes for the remote cache
     * @throws IOException if the value cannot be encoded, which fails the write
     */
    byte[] encode(Object value) throws IOException;

    /**
     * Decodes a value.
     *
     * @param bytes what {@link #encode} returned, perhaps in another version of the application
     * @return the value
     * @throws IOException if the bytes cannot be read, which makes the read a miss, as any other exception does
     */
    Object decode(byte[] bytes) throws IOException;
}
