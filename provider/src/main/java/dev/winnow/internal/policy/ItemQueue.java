package dev.winnow.internal.policy;

import org.jspecify.annotations.Nullable;

/** Items from oldest to newest, in a circular list whose sentinel is the queue itself. */
class ItemQueue extends Item {
    final Links links;

    ItemQueue(Links links) {
        super(0);
        this.links = links;
        links.register(this);
    }

    final @Nullable Item oldest() {
        Item item = links.next(this);
        return item == this ? null : item;
    }

    final @Nullable Item newest() {
        Item item = links.previous(this);
        return item == this ? null : item;
    }

    /** Makes an item the newest, and takes it out of any queue that it was in. */
    final void append(Item item) {
        links.moveBefore(item, this);
    }

    /** Makes an item of this queue the oldest. */
    final void prepend(Item item) {
        if (links.next(this) != item) {
            links.moveBefore(item, links.next(this));
        }
    }
}
