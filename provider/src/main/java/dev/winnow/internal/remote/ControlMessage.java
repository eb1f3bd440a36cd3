package dev.winnow.internal.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one instance tells the others to invalidate. Its bytes are the version 1, the sequence number as a long, the count of
 * items as an int, and each item's cache and key, as an int length and UTF-8. A length of -1 for the key means all keys.
 *
 * @param sequence counts the sender's messages from 1
 */
record ControlMessage(long sequence, Collection<Item> items) {
    private static final byte VERSION = 1;

    /** A canonical key of a cache, or null for all of them. */
    record Item(String cache, @Nullable String key) {}

    /** Returns null for anything but a message of this version. */
    static @Nullable ControlMessage decode(@Nullable Object stored) {
        if (!(stored instanceof byte[] bytes) || bytes.length == 0 || bytes[0] != VERSION) {
            return null;
        }
        try {
            ByteBuffer in = ByteBuffer.wrap(bytes, 1, bytes.length - 1);
            long sequence = in.getLong();
            List<Item> items = new ArrayList<>();
            for (int count = in.getInt(); count > 0; count--) {
                String cache = text(in, in.getInt());
                int length = in.getInt();
                items.add(new Item(cache, length == -1 ? null : text(in, length)));
            }
            return new ControlMessage(sequence, items);
        } catch (BufferUnderflowException | IndexOutOfBoundsException damaged) {
            return null;
        }
    }

    byte[] encode() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(ByteBuffer.allocate(1 + Long.BYTES + Integer.BYTES)
                .put(VERSION)
                .putLong(sequence)
                .putInt(items.size())
                .array());
        for (Item item : items) {
            write(out, item.cache());
            write(out, item.key());
        }
        return out.toByteArray();
    }

    private static void write(ByteArrayOutputStream out, @Nullable String text) {
        byte[] bytes = text == null ? new byte[0] : text.getBytes(UTF_8);
        out.writeBytes(ByteBuffer.allocate(Integer.BYTES)
                .putInt(text == null ? -1 : bytes.length)
                .array());
        out.writeBytes(bytes);
    }

    private static String text(ByteBuffer in, int length) {
        String text = UTF_8.decode(in.slice(in.position(), length)).toString();
        in.position(in.position() + length);
        return text;
    }
}
