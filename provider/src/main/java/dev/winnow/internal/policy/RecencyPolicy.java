package dev.winnow.internal.policy;

import java.util.ArrayList;
import java.util.List;

/** Orders items by recency alone. Counts are kept for the user to see, and for a later change of policy. */
abstract class RecencyPolicy extends ExactPolicy {
    final ItemQueue byRecency = new ItemQueue(links);

    @Override
    final ItemQueue queueFor(Item item) {
        return byRecency;
    }

    @Override
    public void hit(Item item) {
        counts.promote(item);
        byRecency.append(item);
    }

    @Override
    public final List<Item> items() {
        List<Item> items = new ArrayList<>();
        byRecency.copyTo(items);
        return items;
    }
}
