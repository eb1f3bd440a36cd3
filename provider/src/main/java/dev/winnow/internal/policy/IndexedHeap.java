package dev.winnow.internal.policy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** A binary min-heap that tells each element its position, so that any can be moved or removed in logarithmic time. */
final class IndexedHeap<E> {
    @SuppressWarnings("NonApiType") // for its capacity
    private final ArrayList<E> elements = new ArrayList<>();

    private final Comparator<? super E> order;
    private final ObjIntConsumer<E> onMove;

    IndexedHeap(Comparator<? super E> order, ObjIntConsumer<E> onMove) {
        this.order = order;
        this.onMove = onMove;
    }

    int size() {
        return elements.size();
    }

    E get(int position) {
        return elements.get(position);
    }

    @Nullable
    E least() {
        return elements.isEmpty() ? null : elements.get(0);
    }

    /** Makes sure that the next {@link #add} will allocate nothing. */
    void reserve() {
        elements.ensureCapacity(Math.max(16, elements.size() + 1));
    }

    void add(E element) {
        elements.add(element);
        reorder(elements.size() - 1);
    }

    void remove(int position) {
        E last = elements.remove(elements.size() - 1);
        if (position < elements.size()) {
            elements.set(position, last);
            reorder(position);
        }
    }

    /** Moves an element whose rank has changed to where it belongs. */
    void reorder(int from) {
        E element = elements.get(from);
        int at = from;
        for (; at > 0 && order.compare(element, elements.get((at - 1) / 2)) < 0; at = (at - 1) / 2) {
            place(elements.get((at - 1) / 2), at);
        }
        for (int child;
                (child = lesserChild(at)) != at && order.compare(elements.get(child), element) < 0;
                at = child) {
            place(elements.get(child), at);
        }
        place(element, at);
    }

    /** A leaf is its own lesser child. */
    private int lesserChild(int parent) {
        if (parent >= elements.size() / 2) {
            return parent;
        }
        int left = 2 * parent + 1;
        return left + 1 < elements.size() && order.compare(elements.get(left + 1), elements.get(left)) < 0
                ? left + 1
                : left;
    }

    private void place(E element, int position) {
        elements.set(position, element);
        onMove.accept(element, position);
    }
}
