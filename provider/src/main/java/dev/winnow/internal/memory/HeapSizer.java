package dev.winnow.internal.memory;

import java.lang.reflect.Field;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that an entry retains, with no agent, JVM flag or {@code Unsafe}. It is thread-safe.
 *
 * <p>An object whose fields are all leaves, such as strings, numbers and dates, is summed without an identity set.
 * Anything else takes a {@link Walk}, which is repeated with smaller samples if it runs out of steps.
 */
public final class HeapSizer {
    /** The elements taken from one container, at each attempt. */
    private static final int[] SAMPLE_SIZES = {4096, 256, 16};

    private static final long NOT_FLAT = -1;

    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private final SharedGraphs shared = new SharedGraphs();
    private final Consumer<String> warnOnce;

    /** {@code warnings} gets one message for each class that cannot be opened or whose graph is cut short. */
    public HeapSizer(Consumer<String> warnings) {
        this.warnOnce = message -> {
            if (!warned.contains(message) && warned.add(message)) {
                try {
                    warnings.accept(message);
                } catch (RuntimeException e) {
                    // A broken log must not fail a put.
                }
            }
        };
    }

    /** Returns the bytes of one instance without what it refers to, or of an empty array. */
    public static long shallowSizeOf(Class<?> type) {
        return Layout.instance(type);
    }

    /** Returns the bytes of a reference: 4 if references are compressed, or else 8. */
    public static int referenceSize() {
        return Layout.REFERENCE;
    }

    /** Returns the bytes that the key and the value retain together. */
    public long sizeOf(Object key, Object value) {
        long valueBytes = key == value ? 0 : flatSizeOf(value, key);
        long keyBytes = valueBytes == NOT_FLAT ? NOT_FLAT : flatSizeOf(key, key == value ? null : value);
        return keyBytes == NOT_FLAT ? graphSizeOf(key, value) : keyBytes + valueBytes;
    }

    /** Notices a leaf that is repeated only if it is {@code counted}, the previous one, or the largest so far. */
    private static long flatSizeOf(Object object, @Nullable Object counted) {
        long bytes = Leaves.sizeOf(object);
        if (bytes != Leaves.NOT_A_LEAF) {
            return bytes;
        }
        Plan plan = Plans.of(object.getClass());
        if (plan.contents != null || plan.warning != null) {
            return NOT_FLAT;
        }
        bytes = plan.shallow;
        Object previous = null;
        Object largest = null;
        long largestBytes = 0;
        for (Field field : plan.fields) {
            Object leaf = Plan.read(field, object);
            if (leaf == null || leaf == counted || leaf == previous || leaf == largest) {
                continue;
            }
            long leafBytes = Leaves.sizeOf(leaf);
            if (leafBytes == Leaves.NOT_A_LEAF) {
                return NOT_FLAT;
            }
            bytes += leafBytes;
            previous = leaf;
            if (leafBytes > largestBytes) {
                largest = leaf;
                largestBytes = leafBytes;
            }
        }
        return bytes;
    }

    private long graphSizeOf(Object key, Object value) {
        Walk walk = walk(key, value);
        boolean huge = walk.wasCut() || walk.largestContainer() > SAMPLE_SIZES[0];
        boolean learned = huge && shared.learn(key, value, walk.nearRoot());
        if (learned || walk.wasCut()) {
            warnOnce.accept("An entry with a value of " + value.getClass().getName()
                    + " reaches a huge or shared graph of objects, of which only a part is counted");
        }
        return (learned ? walk(key, value) : walk).bytes();
    }

    private Walk walk(Object key, Object value) {
        Walk first = new Walk(key, value, SAMPLE_SIZES[0], shared, warnOnce);
        Walk walk = first;
        for (int i = 1; i < SAMPLE_SIZES.length && walk.wasCut(); i++) {
            if (walk.largestContainer() > SAMPLE_SIZES[i]) {
                walk = new Walk(key, value, SAMPLE_SIZES[i], shared, warnOnce);
            }
        }
        return walk.wasCut() ? first : walk;
    }
}
