package dev.winnow.internal.policy;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Items from oldest to newest, in a ring of which the queue itself is the fixed point. An item unlinks itself. */
class ItemQueue extends Item {
    ItemQueue() {
        super(0);
    }

    final @Nullable Item oldest() {
        return next == this ? null : next;
    }

    final @Nullable Item newest() {
        return previous == this ? null : previous;
    }

    final void append(Item item) {
        item.linkBefore(this);
    }

    /** Moves all of another queue's items to the end of this one. */
    final void appendAll(ItemQueue other) {
        if (other.next != other) {
            previous.next = other.next;
            other.next.previous = previous;
            previous = other.previous;
            previous.next = this;
            other.next = other;
            other.previous = other;
        }
    }

    final void copyTo(List<Item> items) {
        for (Item item = next; item != this; item = item.next) {
            items.add(item);
        }
    }
}
