package dev.winnow.internal.copy;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;

/**
 * Gives the copy of a hash map or set the table that deserialization would, and with it the same order of iteration. The load
 * factor and a linked map's access order show only in the serialized form, so that of an emptied clone is compared with that of a
 * new instance.
 */
final class HashTables {
    private static final float LOAD_FACTOR = 0.75f;
    private static final int MIN_MAP_CAPACITY = 16;

    /** Earlier releases make room for one mapping more. */
    private static final boolean SIZES_MAPS_EXACTLY = Runtime.version().feature() >= 19;

    private static final Map<Class<?>, byte[]> DEFAULTS = Map.of(
            HashMap.class, SerialProbe.dataOf(new HashMap<>()),
            LinkedHashMap.class, SerialProbe.dataOf(new LinkedHashMap<>()),
            HashSet.class, SerialProbe.dataOf(new HashSet<>()),
            LinkedHashSet.class, SerialProbe.dataOf(new LinkedHashSet<>()));

    private HashTables() {}

    static int mapCapacity(int size) {
        int needed = SIZES_MAPS_EXACTLY ? (int) Math.ceil(size / (double) LOAD_FACTOR) : (int) (size / LOAD_FACTOR + 1);
        return Math.max(needed, MIN_MAP_CAPACITY);
    }

    static int setCapacity(int size) {
        return (int) (size * (1 / LOAD_FACTOR));
    }

    @SuppressWarnings("NonApiType") // for its clone
    static void requireDefaults(HashMap<?, ?> map) {
        HashMap<?, ?> emptied = (HashMap<?, ?>) map.clone();
        emptied.clear();
        requireLikeNew(emptied.clone()); // which drops the table
    }

    @SuppressWarnings("NonApiType")
    static void requireDefaults(HashSet<?> set) {
        HashSet<?> emptied = (HashSet<?>) set.clone();
        emptied.clear();
        requireLikeNew(emptied.clone());
    }

    private static void requireLikeNew(Object empty) {
        if (!Arrays.equals(SerialProbe.dataOf(empty), DEFAULTS.get(empty.getClass()))) {
            throw new NeedsSerialization();
        }
    }
}
