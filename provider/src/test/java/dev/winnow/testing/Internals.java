package dev.winnow.testing;

import dev.winnow.internal.remote.NearCache;
import dev.winnow.internal.store.Store;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.junit.platform.commons.support.ReflectionSupport;

/** Reaches what the main code keeps private, so that it needs no accessor for tests. */
public final class Internals {
    private static final Map<List<?>, Field> FIELDS = new ConcurrentHashMap<>();

    private Internals() {}

    /** The store of a cache, or of a near cache's local tier. */
    public static Store<?> storeOf(Cache<?, ?> cache) {
        return (Store<?>) field(cache instanceof NearCache ? field(cache, "local") : cache, "store");
    }

    /** Follows a path of fields. */
    public static Object field(Object owner, String... path) {
        Object value = owner;
        for (String name : path) {
            Class<?> type = value.getClass();
            Field field = FIELDS.computeIfAbsent(
                    List.of(type, name),
                    unknown -> ReflectionSupport.findFields(
                                    type, any -> any.getName().equals(name), HierarchyTraversalMode.BOTTOM_UP)
                            .get(0));
            value = ReflectionSupport.tryToReadFieldValue(field, value).getOrThrow(IllegalStateException::new);
        }
        return value;
    }

    /** Calls a method that has no parameters. */
    public static void call(Object owner, String method) {
        ReflectionSupport.invokeMethod(
                ReflectionSupport.findMethod(owner.getClass(), method).orElseThrow(), owner);
    }
}
