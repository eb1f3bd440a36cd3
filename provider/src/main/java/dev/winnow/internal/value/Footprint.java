package dev.winnow.internal.value;

import dev.winnow.internal.copy.StoredForm;
import dev.winnow.internal.memory.HeapSizer;
import dev.winnow.internal.support.CacheLog;
import java.util.List;

/** The heap that an entry takes: its key, its stored value and the cache's bookkeeping. */
public final class Footprint {
    /**
     * Besides its node, an entry has slots in the table and in the policy's arrays, which are part empty as they grow by
     * doubling, and a share of the eviction history.
     */
    private static final long SLOTS = 18 + 5L * HeapSizer.referenceSize();

    private final HeapSizer sizer;
    private final long bookkeeping;

    public Footprint(Class<?> nodeClass, CacheLog log) {
        this.sizer = new HeapSizer(log::warn);
        this.bookkeeping = HeapSizer.shallowSizeOf(nodeClass) + SLOTS;
    }

    long of(Object key, Object stored) {
        if (!(stored instanceof StoredForm form)) {
            return bookkeeping + sizer.sizeOf(key, stored);
        }
        List<Object> arrays = form.retained();
        long bytes = bookkeeping + HeapSizer.shallowSizeOf(form.getClass()) + sizer.sizeOf(key, arrays.get(0));
        for (int i = 1; i < arrays.size(); i++) {
            bytes += sizer.sizeOf(arrays.get(i), arrays.get(i)); // which counts it once
        }
        return bytes;
    }
}
