package org.springframework.cache.interceptor;

import java.io.Serializable;
import java.util.Arrays;

/** Has the name and the fields of Spring's key. Deserializing it loses the hash, as Kryo does to the real one. */
@SuppressWarnings("serial")
public final class SimpleKey implements Serializable {
    public static final SimpleKey EMPTY = new SimpleKey();

    private final Object[] params;
    private final transient int hashCode;

    public SimpleKey(Object... elements) {
        params = elements.clone();
        hashCode = Arrays.deepHashCode(params);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof SimpleKey key && Arrays.deepEquals(params, key.params);
    }

    @Override
    public int hashCode() {
        return hashCode;
    }
}
