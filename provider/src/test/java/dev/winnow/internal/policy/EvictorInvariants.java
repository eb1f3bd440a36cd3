package dev.winnow.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.policy.Regions.Region;
import java.util.ArrayList;
import java.util.List;

/** Checks that each item is where it says it is, and that the scan regions' totals are right and within their limits. */
public final class EvictorInvariants {
    private EvictorInvariants() {}

    public static void check(Evictor evictor) {
        assertThat(evictor.main.items()).as("the main policy").noneMatch(Item::isInRegion);
        List<Region> regions = evictor.regions.all();
        assertThat(regions.stream().map(region -> region.spec)).doesNotHaveDuplicates();
        for (Region region : regions) {
            List<Item> items = region.policy.items();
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

    /** Whether the distribution of a large engine is scaled up from a sample. */
    public static boolean samplesFrequencies(Evictor evictor) {
        return !(evictor.main instanceof ExactPolicy);
    }

    /** The items of the main policy and of every region. */
    public static List<Item> items(Evictor evictor) {
        List<Item> items = new ArrayList<>(evictor.main.items());
        evictor.regions.all().forEach(region -> items.addAll(region.policy.items()));
        return items;
    }
}
