package dev.winnow.internal.support;

import java.lang.ref.WeakReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Keeps one value per class without keeping any class loader alive. It belongs in a static field.
 *
 * <p>A class holds its {@link ClassValue} entries strongly, and a value leads to both Winnow's loader and the class's.
 * So only a class that already depends on Winnow's loader holds its value itself. Any other holds a weak reference.
 * Winnow then holds the value if the class outlives Winnow anyway; if the loaders are unrelated, nobody does, and the
 * value is made again after a collection.
 */
public final class ClassCache<T> {
    private final Set<T> ofAncestors = ConcurrentHashMap.newKeySet();
    private final Class<T> valueType;
    private final ClassValue<Object> values;

    public ClassCache(Class<T> valueType, Function<Class<?>, T> maker) {
        this.valueType = valueType;
        this.values = new ClassValue<>() {
            @Override
            protected Object computeValue(Class<?> type) {
                T value = maker.apply(type);
                if (isKeptAliveBy(ClassCache.class, type)) {
                    return value;
                }
                if (isKeptAliveBy(type, ClassCache.class) && !type.isHidden()) {
                    ofAncestors.add(value);
                }
                return new WeakReference<>(value);
            }
        };
    }

    public T get(Class<?> type) {
        while (true) {
            Object held = values.get(type);
            Object value = held instanceof WeakReference<?> weak ? weak.get() : held;
            if (value != null) {
                return valueType.cast(value);
            }
            values.remove(type);
        }
    }

    private static boolean isKeptAliveBy(Class<?> kept, Class<?> keeper) {
        ClassLoader wanted = kept.getClassLoader();
        for (ClassLoader loader = keeper.getClassLoader(); loader != null; loader = loader.getParent()) {
            if (loader == wanted) {
                return true;
            }
        }
        return wanted == null;
    }
}
