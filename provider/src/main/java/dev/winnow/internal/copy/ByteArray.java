package dev.winnow.internal.copy;

import java.util.List;

/** A private copy of a {@code byte[]}. The array cannot be the stored form itself, since one kept by reference looks the same. */
final class ByteArray extends StoredForm {
    private final byte[] bytes;

    ByteArray(byte[] original) {
        this.bytes = original.clone();
    }

    @Override
    public List<Object> retained() {
        return List.of(bytes);
    }

    @Override
    Class<?> type() {
        return byte[].class;
    }

    @Override
    Object read() {
        return bytes.clone();
    }
}
