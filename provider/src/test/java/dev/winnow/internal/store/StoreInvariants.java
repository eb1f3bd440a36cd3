package dev.winnow.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.policy.EngineInvariants;
import dev.winnow.internal.policy.Item;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Checks that the table, the policy, the scan regions, the timer wheel and the totals of an idle store agree. */
public final class StoreInvariants {
    private StoreInvariants() {}

    public static <K> void check(Store<K> store) {
        List<Node<K>> mapped = new ArrayList<>();
        store.nodes().forEachRemaining(mapped::add);
        assertThat(mapped.stream().filter(node -> node.state() == null || node.state() instanceof Claim))
                .as("retired or claimed nodes in the table")
                .isEmpty();
        List<Item> ordered = new ArrayList<>();
        store.shards().all().forEach(shard -> shard.run(ledger -> ordered.addAll(check(ledger))));
        assertSameNodes("the policy", ordered, mapped);
        assertThat(store.shards().census().capacity())
                .as("the shards' bounds")
                .isEqualTo(store.shards().capacity());
    }

    @SuppressWarnings("unchecked")
    private static <K> List<Node<K>> check(Ledger<K> ledger) {
        List<Node<K>> nodes = (List<Node<K>>) (List<?>) ledger.engine.items();
        Census census = ledger.census(0);
        assertThat(census.size()).as("size").isEqualTo(nodes.size());
        assertThat(census.weight())
                .as("weight")
                .isEqualTo(nodes.stream().mapToLong(Item::weight).sum())
                .isLessThanOrEqualTo(census.capacity());
        assertThat(census.frequencies().values().stream()
                        .mapToLong(count -> count)
                        .sum())
                .as("entries in the distribution")
                .isEqualTo(nodes.size());
        if (nodes.size() <= 256 || !EngineInvariants.samplesFrequencies(ledger.engine)) {
            assertThat(census.frequencies())
                    .as("frequencies")
                    .isEqualTo(nodes.stream()
                            .collect(Collectors.groupingBy(ledger::frequency, TreeMap::new, Collectors.counting())));
        }
        EngineInvariants.check(ledger.engine);
        // A deadline that a read has lifted altogether is noticed only when the old one comes up.
        List<Node<K>> scheduled = nodes.stream()
                .filter(node -> node.deadline() != Lease.NEVER
                        || (node instanceof TimedNode<K> timed && TimerWheel.isScheduled(timed)))
                .toList();
        assertSameNodes("the timer wheel", ledger.timers.nodes(), scheduled);
        return nodes;
    }

    private static void assertSameNodes(String where, List<?> actual, List<?> expected) {
        Set<Object> distinct = Collections.newSetFromMap(new IdentityHashMap<>());
        distinct.addAll(actual);
        assertThat(actual.size()).as("nodes in " + where).isEqualTo(expected.size());
        assertThat(expected.stream().filter(node -> !distinct.contains(node)))
                .as("nodes missing from " + where)
                .isEmpty();
    }
}
