package dev.winnow.internal.policy;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The circular doubly linked lists of one policy, linked by array index. Each item gets a number, and its links are numbers
 * in one array, which also holds the free list.
 *
 * <p>References would be simpler. But every reference that is stored in an old object makes work for the collector, and
 * under G1 that made a promotion four times as slow.
 */
final class Links {
    private @Nullable Item[] items = new Item[32];

    /** For each number, the previous and then the next. An unused number's next is the next unused one. */
    private int[] links = new int[2 * items.length];

    private int firstUnused;
    private int highest;

    /** Gives an item a number, and a ring of its own. */
    void register(Item item) {
        int id = firstUnused;
        if (id != 0) {
            firstUnused = links[2 * id + 1];
        } else {
            id = ++highest;
            if (id == items.length) {
                items = Arrays.copyOf(items, id + id / 4);
                links = Arrays.copyOf(links, 2 * items.length);
            }
        }
        items[id] = item;
        item.id = id;
        join(id, id);
    }

    /** Takes an item out of its ring, and takes its number back. */
    void release(Item item) {
        int id = item.id;
        unlink(item);
        items[id] = null;
        links[2 * id + 1] = firstUnused;
        firstUnused = id;
        item.id = 0;
    }

    /** Gives one item's number, place and counts to another. */
    void replace(Item old, Item successor) {
        items[old.id] = successor;
        successor.id = old.id;
        successor.bucketId = old.bucketId;
        successor.pendingHits = old.pendingHits;
        successor.windowCount = old.windowCount;
        successor.region = old.region;
        old.id = 0;
        old.region = 0;
    }

    Item get(int id) {
        return requireNonNull(items[id]);
    }

    Item previous(Item item) {
        return get(links[2 * item.id]);
    }

    Item next(Item item) {
        return get(links[2 * item.id + 1]);
    }

    /** Takes an item out of whatever ring it is in, and puts it in front of another. */
    void moveBefore(Item item, Item successor) {
        unlink(item);
        join(links[2 * successor.id], item.id);
        join(item.id, successor.id);
    }

    /** Moves all the other members of an item's ring in front of an item of another ring. */
    void moveRestBefore(Item head, Item successor) {
        int first = links[2 * head.id + 1];
        if (first != head.id) {
            join(links[2 * successor.id], first);
            join(links[2 * head.id], successor.id);
            join(head.id, head.id);
        }
    }

    private void unlink(Item item) {
        join(links[2 * item.id], links[2 * item.id + 1]);
    }

    private void join(int before, int after) {
        links[2 * before + 1] = after;
        links[2 * after] = before;
    }
}
