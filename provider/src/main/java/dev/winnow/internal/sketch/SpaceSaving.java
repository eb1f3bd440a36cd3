package dev.winnow.internal.sketch;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The most frequent elements of a stream, in a fixed number of counters, after Metwally, Agrawal and El Abbadi. An
 * element that has no counter takes over the lowest one, count and all. So a count is never too low, and is too high by
 * at most what it took over.
 */
public final class SpaceSaving<T> {
    private final Map<T, Counter<T>> byElement;

    /** A binary heap with the lowest count first. */
    private final Counter<T>[] heap;

    private int size;

    @SuppressWarnings("unchecked") // the array never leaves this class
    public SpaceSaving(int capacity) {
        // Neither ever grows, so running out of memory cannot leave an element in one and not in the other.
        this.byElement = new HashMap<>(2 * capacity);
        this.heap = (Counter<T>[]) new Counter<?>[capacity];
    }

    /** One tracked element. */
    public static final class Counter<T> {
        private T element;
        private long count;
        private long error;
        private int index;

        private Counter(T element) {
            this.element = element;
        }

        public T element() {
            return element;
        }

        public long count() {
            return count;
        }

        public long error() {
            return error;
        }
    }

    public void offer(T element) {
        Counter<T> counter = byElement.get(element);
        if (counter == null) {
            counter = size < heap.length ? open(element) : takeOverLowest(element);
        }
        counter.count++;
        settle(counter);
    }

    @SuppressWarnings("NullAway") // the heap has no null below its size
    public void remove(T element) {
        Counter<T> counter = byElement.remove(element);
        if (counter != null) {
            Counter<T> last = heap[--size];
            heap[size] = null;
            if (last != counter) {
                place(last, counter.index);
                settle(last);
            }
        }
    }

    public void halve() {
        for (int i = 0; i < size; i++) {
            heap[i].count /= 2;
            heap[i].error /= 2;
        }
    }

    /** A view that lasts until the next change, in no particular order. */
    public List<Counter<T>> counters() {
        return Collections.unmodifiableList(Arrays.asList(heap).subList(0, size));
    }

    private Counter<T> open(T element) {
        Counter<T> counter = new Counter<>(element);
        byElement.put(element, counter);
        place(counter, size++);
        return counter;
    }

    private Counter<T> takeOverLowest(T element) {
        Counter<T> counter = heap[0];
        byElement.put(element, counter);
        byElement.remove(counter.element);
        counter.element = element;
        counter.error = counter.count;
        return counter;
    }

    private void settle(Counter<T> counter) {
        int index = counter.index;
        for (; index > 0 && heap[(index - 1) / 2].count > counter.count; index = (index - 1) / 2) {
            place(heap[(index - 1) / 2], index);
        }
        for (int child = 2 * index + 1; child < size; index = child, child = 2 * index + 1) {
            if (child + 1 < size && heap[child + 1].count < heap[child].count) {
                child++;
            }
            if (heap[child].count >= counter.count) {
                break;
            }
            place(heap[child], index);
        }
        place(counter, index);
    }

    private void place(Counter<T> counter, int index) {
        heap[index] = counter;
        counter.index = index;
    }
}
