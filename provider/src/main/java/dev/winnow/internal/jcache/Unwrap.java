package dev.winnow.internal.jcache;

/** JCache's {@code unwrap}. */
final class Unwrap {
    private Unwrap() {}

    static <T> T as(Class<T> type, Object object) {
        if (!type.isInstance(object)) {
            throw new IllegalArgumentException(object.getClass().getName() + " is not a " + type.getName());
        }
        return type.cast(object);
    }
}
