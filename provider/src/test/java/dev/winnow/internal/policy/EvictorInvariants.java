package dev.winnow.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.Internals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Checks that each item is where it says it is, and that the scan regions' totals are right and within their limits. */
public final class EvictorInvariants {
    private EvictorInvariants() {}

    public static void check(Evictor evictor) {
        assertThat(itemsIn(evictor)).as("the main policy").noneMatch(Item::isInRegion);
        if (evictor.main instanceof AgingPolicy<?> aging) {
            checkHeap(aging);
        }
        List<Region> regions = evictor.regions.all();
        assertThat(regions.stream().map(region -> region.spec)).doesNotHaveDuplicates();
        for (Region region : regions) {
            List<Item> items = itemsIn(region.policy);
            assertThat(items)
                    .as("items of %s", region.spec)
                    .isNotEmpty()
                    .hasSize((int) region.size)
                    .allMatch(item -> evictor.regions.of(item) == region);
            assertThat(region.weight)
                    .as("weight of %s", region.spec)
                    .isEqualTo(items.stream().mapToLong(Item::weight).sum())
                    .isLessThanOrEqualTo(region.spec.limit());
        }
        assertThat(evictor.regions.weight)
                .as("weight of all regions")
                .isEqualTo(regions.stream().mapToLong(region -> region.weight).sum());
    }

    /** Each queued item is at its own place in the heap, and none ranks before its parent. */
    @SuppressWarnings("unchecked")
    private static void checkHeap(AgingPolicy<?> policy) {
        var heap = (IndexedHeap<AgingPolicy.Entry>) Internals.field(policy, "byScore");
        var order = (Comparator<AgingPolicy.Entry>) Internals.field(heap, "order");
        var queue = (ItemQueue) Internals.field(policy, "byRecency");
        int queued = 0;
        for (Item item = queue.links.next(queue); item != queue; item = queue.links.next(item), queued++) {
            AgingPolicy.Entry entry = heap.get(item.bucketId);
            assertThat(entry.item).isSameAs(item);
            assertThat(order.compare(heap.get((item.bucketId - 1) / 2), entry)).isNotPositive();
        }
        assertThat(heap.size()).as("entries in the heap").isEqualTo(queued);
    }

    /** Whether the distribution of a large engine is scaled up from a sample. */
    public static boolean samplesFrequencies(Evictor evictor) {
        return !(evictor.main instanceof ExactPolicy) || evictor.outgoing != null;
    }

    /** The items of the main policy and of every region. */
    public static List<Item> items(Evictor evictor) {
        List<Item> items = itemsIn(evictor);
        evictor.regions.all().forEach(region -> items.addAll(itemsIn(region.policy)));
        return items;
    }

    /** The items that an evictor or a policy has queued, found by following the links from each queue. */
    private static List<Item> itemsIn(Object owner) {
        Links links = (Links) Internals.field(owner, "links");
        List<Item> numbered = new ArrayList<>(Arrays.asList((Item[]) Internals.field(links, "items")));
        for (Object page : (Object[]) Internals.field(links, "pages")) {
            numbered.addAll(Arrays.asList((Item[]) Internals.field(page, "items")));
        }
        List<Item> items = new ArrayList<>();
        for (Item queue : numbered) {
            if (queue instanceof ItemQueue) {
                for (Item item = links.next(queue); item != queue; item = links.next(item)) {
                    items.add(item);
                }
            }
        }
        return items;
    }
}
