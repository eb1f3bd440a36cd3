package dev.winnow.internal.codec;

import java.util.UUID;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Gives a key a text that is the same for equal keys in every JVM, and differs for unequal ones. The text is stored, so
 * its grammar is permanent:
 *
 * <pre>
 * key = "text" | null | tag:text               the tags are in {@link Scalar}
 *     | Class:name | enum:class.CONSTANT
 *     | [key,...] | {key,...} | Map{key=key,...}   sets and maps are sorted by their members' text
 *     | Optional() | Optional(key)
 *     | record:class(component=key,...)
 *     | SimpleKey(parameter,...)
 * parameter = key | Object[parameter,...] | primitive[text,...]
 * </pre>
 *
 * A backslash precedes a quote or a backslash, and outside quotes any of <code>,=()[]{}</code> too. A control character
 * or a lone surrogate is a backslash, {@code u} and four lower-case hex digits.
 *
 * <p>A record is written with all its components, so its {@code equals} must compare them all.
 */
public final class CanonicalKeys {
    static final int MAX_DEPTH = 32;
    static final int MAX_LENGTH = 1 << 20;
    static final String DELIMITERS = ",=()[]{}\"";
    static final String SIMPLE_KEY = "org.springframework.cache.interceptor.SimpleKey";

    private final ClassLoader loader;

    public CanonicalKeys(ClassLoader loader) {
        this.loader = loader;
    }

    /**
     * Returns the text of a key, from which {@link #decode} makes an equal key.
     *
     * @throws CacheException if there is no such text
     */
    public String encode(Object key) {
        try {
            String text = KeyWriter.write(key);
            if (!isPlain(key)) {
                Object copy = KeyReader.read(text, loader);
                if (copy == null || !copy.equals(key) || !key.equals(copy) || copy.hashCode() != key.hashCode()) {
                    throw new KeyWriter.Unsupported("a copy made from its parts is not equal to it");
                }
            }
            return text;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            String reason = e instanceof KeyWriter.Unsupported ? e.getMessage() : "copying it failed with " + e;
            throw new CacheException(
                    "A key of " + key.getClass().getTypeName() + " has no canonical form: " + reason
                            + ". Use a string or a record of plain values as the key,"
                            + " or set key = ... on the caching annotation.",
                    e);
        }
    }

    /** Returns the key, or null unless the text is exactly that of a key made of this deployment's classes. */
    public @Nullable Object decode(String text) {
        try {
            return KeyReader.read(text, loader);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError | StackOverflowError e) {
            return null;
        }
    }

    /** Constructs a key anew, which restores a transient hash. Returns null if the key has no canonical form. */
    public @Nullable Object rebuild(Object key) {
        try {
            return decode(KeyWriter.write(key));
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            return null;
        }
    }

    private static boolean isPlain(Object key) {
        return key instanceof String || key instanceof UUID || Scalar.isBox(key.getClass());
    }
}
