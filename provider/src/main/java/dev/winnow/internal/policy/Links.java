package dev.winnow.internal.policy;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Circular doubly linked lists, linked by array index. Each item gets a number, and its links are numbers in one array,
 * which also holds the free list. Policies may share an instance.
 *
 * <p>References would be simpler. But every reference that is stored in an old object makes work for the collector, and
 * under G1 that made a promotion four times as slow.
 *
 * <p>The arrays grow by copying up to a million items. Further items go in small pages, so that no insertion has to copy
 * more than that. A call that runs out of memory has changed nothing.
 */
final class Links {
    private static final int MAX_FLAT = 1 << 20;
    private static final int PAGE_BITS = 14;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;

    private @Nullable Item[] items = new Item[8];

    /** For each number, the previous and then the next. An unused number's next is the next unused one. */
    private int[] links = new int[2 * items.length];

    private Page[] pages = {};
    private int firstUnused;
    private int highest;
    private int used;

    @SuppressWarnings("UnusedVariable") // it keeps the compiler from dropping the reads
    private int prefetched;

    private static final class Page {
        final @Nullable Item[] items = new Item[PAGE_SIZE];
        final int[] links = new int[2 * PAGE_SIZE];
    }

    /** Makes sure that so many calls of {@link #register} will allocate nothing. */
    void reserve(int count) {
        while (used + count >= items.length + pages.length * PAGE_SIZE) {
            grow();
        }
    }

    /** Gives an item a number, and a ring of its own. */
    void register(Item item) {
        int id = firstUnused;
        if (id != 0) {
            firstUnused = link(2 * id + 1);
        } else {
            reserve(1);
            id = ++highest;
        }
        used++;
        setItem(id, item);
        item.id = id;
        join(id, id);
    }

    /** Takes an item out of its ring, and takes its number back. */
    void release(Item item) {
        int id = item.id;
        unlink(item);
        setItem(id, null);
        setLink(2 * id + 1, firstUnused);
        firstUnused = id;
        used--;
        item.id = 0;
    }

    /** Gives one item's number, place and counts to another. */
    void replace(Item old, Item successor) {
        setItem(old.id, successor);
        successor.takePlaceOf(old);
    }

    Item get(int id) {
        return requireNonNull(find(id));
    }

    /** The highest number that has been given out. */
    int highest() {
        return highest;
    }

    /** The item that has a number, if any has. */
    @Nullable
    Item find(int id) {
        @Nullable Item[] flat = items;
        return id < flat.length ? flat[id] : pageOf(id).items[id & (PAGE_SIZE - 1)];
    }

    /** Reads the items of some consecutive numbers, so that they arrive from memory together and not one by one. */
    void prefetch(int first, int count) {
        int sum = 0;
        for (int id = first; id < first + count && id <= highest; id++) {
            Item item = find(id);
            sum += item == null ? 0 : item.hash() + item.stamp;
        }
        prefetched = sum;
    }

    Item previous(Item item) {
        return get(link(2 * item.id));
    }

    Item next(Item item) {
        return get(link(2 * item.id + 1));
    }

    /** Takes an item out of whatever ring it is in, and puts it in front of another. */
    void moveBefore(Item item, Item successor) {
        unlink(item);
        join(link(2 * successor.id), item.id);
        join(item.id, successor.id);
    }

    /** Moves all the other members of an item's ring in front of an item of another ring. */
    void moveRestBefore(Item head, Item successor) {
        int first = link(2 * head.id + 1);
        if (first != head.id) {
            join(link(2 * successor.id), first);
            join(link(2 * head.id), successor.id);
            join(head.id, head.id);
        }
    }

    private void unlink(Item item) {
        join(link(2 * item.id), link(2 * item.id + 1));
    }

    private void join(int before, int after) {
        setLink(2 * before + 1, after);
        setLink(2 * after, before);
    }

    private int link(int index) {
        int[] flat = links;
        return index < flat.length ? flat[index] : pageOf(index >>> 1).links[index & (2 * PAGE_SIZE - 1)];
    }

    private void setLink(int index, int id) {
        int[] flat = links;
        if (index < flat.length) {
            flat[index] = id;
        } else {
            pageOf(index >>> 1).links[index & (2 * PAGE_SIZE - 1)] = id;
        }
    }

    private void setItem(int id, @Nullable Item item) {
        if (id < items.length) {
            items[id] = item;
        } else {
            pageOf(id).items[id & (PAGE_SIZE - 1)] = item;
        }
    }

    private Page pageOf(int id) {
        return pages[(id - MAX_FLAT) >>> PAGE_BITS];
    }

    private void grow() {
        if (items.length < MAX_FLAT) {
            int length = Math.min(MAX_FLAT, items.length + Math.max(8, items.length / 4));
            int[] moreLinks = Arrays.copyOf(links, 2 * length);
            items = Arrays.copyOf(items, length);
            links = moreLinks;
        } else {
            Page[] more = Arrays.copyOf(pages, pages.length + 1);
            more[pages.length] = new Page();
            pages = more;
        }
    }
}
