package dev.winnow.internal.policy;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** A binary min-heap that tells each element its position, so that any can be moved or removed in logarithmic time. */
final class IndexedHeap<E> {

    private final Comparator<? super E> order;
    private final ObjIntConsumer<E> onMove;

    private @Nullable Object[] elements = new Object[8];
    private int size;

    IndexedHeap(Comparator<? super E> order, ObjIntConsumer<E> onMove) {
        this.order = order;
        this.onMove = onMove;
    }

    int size() {
        return size;
    }

    @SuppressWarnings("unchecked")
    E get(int position) {
        return (E) requireNonNull(elements[position]);
    }

    @Nullable
    E least() {
        return size == 0 ? null : get(0);
    }

    /** Must precede each {@link #add}, which allocates nothing. */
    void reserve() {
        if (size == elements.length) {
            elements = Arrays.copyOf(elements, size + size / 2);
        }
    }

    void add(E element) {
        elements[size] = element;
        reorder(size++);
    }

    void remove(int position) {
        E last = get(--size);
        elements[size] = null;
        if (position < size) {
            elements[position] = last;
            reorder(position);
        }
    }

    /** Moves an element whose rank has changed to where it belongs. */
    void reorder(int from) {
        E element = get(from);
        int at = from;
        for (; at > 0 && order.compare(element, get((at - 1) / 2)) < 0; at = (at - 1) / 2) {
            place(get((at - 1) / 2), at);
        }
        for (int child; (child = lesserChild(at)) != at && order.compare(get(child), element) < 0; at = child) {
            place(get(child), at);
        }
        place(element, at);
    }

    /** A leaf is its own lesser child. */
    private int lesserChild(int parent) {
        if (parent >= size / 2) {
            return parent;
        }
        int left = 2 * parent + 1;
        return left + 1 < size && order.compare(get(left + 1), get(left)) < 0 ? left + 1 : left;
    }

    private void place(E element, int position) {
        elements[position] = element;
        onMove.accept(element, position);
    }
}
