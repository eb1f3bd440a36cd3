package dev.winnow.internal.support;

/** JCache's {@code unwrap}. */
public final class Unwrap {
    private Unwrap() {}

    public static <T> T as(Class<T> type, Object object) {
        if (!type.isInstance(object)) {
            throw new IllegalArgumentException(object.getClass().getName() + " is not a " + type.getName());
        }
        return type.cast(object);
    }
}
