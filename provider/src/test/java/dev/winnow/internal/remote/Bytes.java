package dev.winnow.internal.remote;

import dev.winnow.internal.value.CacheEntry;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import javax.cache.Cache;

/** A byte array as a server holds it: equal to any other with the same content. */
record Bytes(String hex) implements Serializable {
    /** Converts an argument of a cache's method. */
    static Object wrap(Object argument) {
        if (argument instanceof Map<?, ?> map) {
            return mapValues(map, Bytes::wrap);
        }
        return argument instanceof byte[] array ? new Bytes(HexFormat.of().formatHex(array)) : argument;
    }

    /** Converts a result of a cache's method. */
    static Object unwrap(Object result) {
        if (result instanceof Map<?, ?> map) {
            return mapValues(map, Bytes::unwrap);
        } else if (result instanceof Iterator<?> entries) {
            List<Object> converted = new ArrayList<>();
            entries.forEachRemaining(entry -> converted.add(unwrap(entry)));
            return converted.iterator();
        } else if (result instanceof Cache.Entry<?, ?> entry) {
            return new CacheEntry<>(entry.getKey(), unwrap(entry.getValue()));
        }
        return result instanceof Bytes bytes ? HexFormat.of().parseHex(bytes.hex) : result;
    }

    private static Map<Object, Object> mapValues(Map<?, ?> map, UnaryOperator<Object> conversion) {
        Map<Object, Object> converted = new HashMap<>();
        map.forEach((key, value) -> converted.put(key, conversion.apply(value)));
        return converted;
    }
}
