package dev.winnow.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.winnow.ValueCodec;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.StreamCorruptedException;
import java.util.Arrays;

/**
 * The default codec. The stored format is a tag byte, and then a string in UTF-8 (1), the content of a byte array (2),
 * or the serialization stream of {@link ValueOutput} (3).
 */
public final class JavaCodec implements ValueCodec {
    private static final byte STRING = 1;
    private static final byte BYTES = 2;
    private static final byte SERIALIZED = 3;

    private final ClassLoader loader;

    public JavaCodec(ClassLoader loader) {
        this.loader = loader;
    }

    /** Reads a serialized value back once, since one that cannot be read would be a silent miss on every call. */
    @Override
    public byte[] encode(Object value) throws IOException {
        if (value instanceof byte[] bytes) {
            return tagged(BYTES, bytes);
        } else if (value instanceof String string && survivesUtf8(string)) {
            return tagged(STRING, string.getBytes(UTF_8));
        }
        byte[] bytes = serialize(value);
        try {
            decode(bytes);
        } catch (IOException e) {
            throw cannotEncode(value, "it cannot be read back (" + e.getMessage() + ")", e);
        }
        return bytes;
    }

    @Override
    public Object decode(byte[] bytes) throws IOException {
        if (bytes.length == 0) {
            throw new StreamCorruptedException("The value has no bytes");
        }
        return switch (bytes[0]) {
            case STRING -> new String(bytes, 1, bytes.length - 1, UTF_8);
            case BYTES -> Arrays.copyOfRange(bytes, 1, bytes.length);
            case SERIALIZED -> deserialize(bytes);
            default -> throw new StreamCorruptedException("The value has the unknown tag " + bytes[0]);
        };
    }

    private static byte[] serialize(Object value) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(256);
        bytes.write(SERIALIZED);
        try (ValueOutput out = new ValueOutput(bytes)) {
            out.writeObject(value);
        } catch (NotSerializableException e) {
            throw cannotEncode(value, e.getMessage() + " is not Serializable", e);
        } catch (StackOverflowError e) {
            throw cannotEncode(value, "it is nested too deeply for the stack", e);
        } catch (IOException | RuntimeException | LinkageError e) {
            throw cannotEncode(value, e.toString(), e);
        }
        return bytes.toByteArray();
    }

    private Object deserialize(byte[] bytes) throws IOException {
        try (ValueInput in = new ValueInput(bytes, 1, loader)) {
            return in.readValue();
        } catch (StackOverflowError e) {
            throw new IOException("The value is nested too deeply for the stack", e);
        } catch (ClassNotFoundException | RuntimeException | LinkageError e) {
            throw new IOException(e);
        }
    }

    private static IOException cannotEncode(Object value, String reason, Throwable cause) {
        return new IOException(
                "Cannot serialize a value of " + value.getClass().getTypeName() + ": " + reason
                        + ". Change the value, or name another codec in cluster-codec.",
                cause);
    }

    private static boolean survivesUtf8(String string) {
        for (int i = 0; i < string.length(); ) {
            int c = string.codePointAt(i);
            if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
                return false;
            }
            i += Character.charCount(c);
        }
        return true;
    }

    private static byte[] tagged(byte tag, byte[] content) {
        byte[] bytes = new byte[content.length + 1];
        bytes[0] = tag;
        System.arraycopy(content, 0, bytes, 1, content.length);
        return bytes;
    }
}
