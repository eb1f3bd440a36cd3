package dev.winnow.internal.memory;

import java.net.URI;
import java.nio.ByteBuffer;
import java.util.AbstractMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Finds the {@link Contents} of arrays and of the JDK's classes that hold other objects. */
final class Holders {
    private Holders() {}

    static @Nullable Contents contentsOf(Class<?> type) {
        if (type.isArray()) {
            return (object, walk) -> {
                Object[] array = (Object[]) object;
                walk.charge(Layout.references(array.length));
                Sample.byIndex(array.length, i -> array[i], walk);
            };
        } else if (!type.getName().startsWith("java.")) {
            return null;
        } else if (type == Optional.class) {
            return (object, walk) -> walk.reach(((Optional<?>) object).orElse(null));
        } else if (type == AtomicReference.class) {
            return (object, walk) -> walk.reach(((AtomicReference<?>) object).get());
        } else if (type == AtomicReferenceArray.class) {
            return (object, walk) -> {
                AtomicReferenceArray<?> array = (AtomicReferenceArray<?>) object;
                walk.charge(Layout.references(array.length()));
                Sample.byIndex(array.length(), array::get, walk);
            };
        } else if (type == AbstractMap.SimpleEntry.class
                || type == AbstractMap.SimpleImmutableEntry.class
                || type == Map.entry(0, 0).getClass()) {
            return (object, walk) -> {
                walk.reach(((Map.Entry<?, ?>) object).getKey());
                walk.reach(((Map.Entry<?, ?>) object).getValue());
            };
        } else if (type == URI.class) {
            return (object, walk) -> uri((URI) object, walk);
        } else if (ByteBuffer.class.isAssignableFrom(type)) {
            return (object, walk) -> buffer((ByteBuffer) object, walk);
        }
        return Wrappers.isWrapper(type) ? Wrappers::read : Containers.contentsOf(type);
    }

    /** As {@link #contentsOf}, for the part that {@code subclass} inherits, and without calling its overrides. */
    static @Nullable Contents inheritedContentsOf(Class<?> base, Class<?> subclass) {
        boolean finalAccessors = base == AtomicReference.class || base == AtomicReferenceArray.class;
        return finalAccessors ? contentsOf(base) : Containers.inheritedContentsOf(base, subclass);
    }

    private static void uri(URI uri, Walk walk) {
        walk.reach(uri.toString());
        walk.reach(uri.getScheme());
        walk.reach(uri.getRawAuthority());
        walk.reach(uri.getHost());
        walk.reach(uri.getRawPath());
        walk.reach(uri.getRawQuery());
        walk.reach(uri.getRawFragment());
    }

    @SuppressWarnings("ByteBufferBackingArray") // even a slice retains the whole array
    private static void buffer(ByteBuffer buffer, Walk walk) {
        if (buffer.hasArray()) {
            walk.reach(buffer.array());
        } else if (!buffer.isDirect()) {
            walk.charge(Layout.array(buffer.capacity(), 1));
        }
    }
}
