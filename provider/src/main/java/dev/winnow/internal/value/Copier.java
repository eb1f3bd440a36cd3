package dev.winnow.internal.value;

import dev.winnow.internal.copy.StoredForm;
import dev.winnow.internal.copy.StoredForms;
import dev.winnow.internal.support.CacheLog;
import org.jspecify.annotations.Nullable;

/**
 * Converts between a caller's object and the form in which the cache keeps it. By reference that is the object itself.
 * By value it is a {@link StoredForm}, unless the object is immutable.
 */
public final class Copier {
    private final boolean byValue;
    private final ClassLoader loader;

    public Copier(boolean byValue, ClassLoader loader) {
        this.byValue = byValue;
        this.loader = loader;
    }

    Object toStored(Object object) {
        return byValue ? StoredForms.of(object, loader) : object;
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // it comes back as what went in
    public static <T> T fromStored(Object stored) {
        return (T) (stored instanceof StoredForm form ? form.restore() : stored);
    }

    /** Like {@link #fromStored}, but a value that cannot be read back is logged, and is null. */
    @SuppressWarnings("TypeParameterUnusedInFormals")
    public static <T> @Nullable T fromStoredOrNull(@Nullable Object stored, CacheLog log) {
        return Copier.<T>asIs(stored instanceof StoredForm form ? form.tryRestore(log) : stored);
    }

    /** Whether what is stored has to be restored. */
    public static boolean needsRestoring(@Nullable Object stored) {
        return stored instanceof StoredForm;
    }

    /** What needs no {@linkplain #needsRestoring restoring} is the object itself. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public static <T> @Nullable T asIs(@Nullable Object stored) {
        return (T) stored;
    }

    public <T> T copy(T object) {
        return fromStored(toStored(object));
    }

    /** Initializes the classes that copying needs, if this copies at all. */
    public void preload() {
        if (byValue) {
            StoredForms.preload(loader);
        }
    }
}
