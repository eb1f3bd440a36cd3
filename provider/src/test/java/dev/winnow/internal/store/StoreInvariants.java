package dev.winnow.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.policy.Evictor;
import dev.winnow.internal.policy.EvictorInvariants;
import dev.winnow.internal.policy.Item;
import dev.winnow.internal.time.Expiration;
import dev.winnow.testing.Internals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Checks that the table, the policy, the scan regions, the timer wheel and the totals of an idle store agree. */
public final class StoreInvariants {
    private StoreInvariants() {}

    public static <K> void check(Store<K> store) {
        store.shards().all().forEach(Shard::ensureSound);
        List<Node<K>> mapped = new ArrayList<>();
        store.nodes().forEachRemaining(mapped::add);
        assertThat(mapped.stream().filter(node -> node.state() == null || node.state() instanceof EntryLock))
                .as("retired or claimed nodes in the table")
                .isEmpty();
        List<Item> ordered = new ArrayList<>();
        store.shards().all().forEach(shard -> shard.inspect(state -> ordered.addAll(check(state))));
        assertSameNodes("the policy", ordered, mapped);
        assertThat(store.shards().size()).as("the published size").isEqualTo(mapped.size());
        assertThat(store.shards().all().stream()
                        .mapToLong(shard -> shard.inspect(state -> state.evictor.capacity()))
                        .sum())
                .as("the shards' bounds")
                .isEqualTo(store.shards().capacity());
    }

    @SuppressWarnings("unchecked")
    private static <K> List<Node<K>> check(ShardState<K> state) {
        List<Node<K>> nodes = (List<Node<K>>) (List<?>) EvictorInvariants.items(state.evictor);
        Evictor evictor = state.evictor;
        assertThat(evictor.size()).as("size").isEqualTo(nodes.size());
        assertThat(evictor.weight())
                .as("weight")
                .isEqualTo(nodes.stream().mapToLong(Item::weight).sum())
                .isLessThanOrEqualTo(evictor.capacity());
        assertThat(evictor.distribution().values().stream()
                        .mapToLong(count -> count)
                        .sum())
                .as("entries in the distribution")
                .isEqualTo(nodes.size());
        if (nodes.size() <= 256 || !EvictorInvariants.samplesFrequencies(state.evictor)) {
            assertThat(evictor.distribution())
                    .as("frequencies")
                    .isEqualTo(nodes.stream()
                            .collect(Collectors.groupingBy(state::frequency, TreeMap::new, Collectors.counting())));
        }
        EvictorInvariants.check(state.evictor);
        // A deadline that a read has lifted altogether is noticed only when the old one comes up.
        List<Node<K>> scheduled = nodes.stream()
                .filter(node -> node.deadline() != Expiration.NEVER
                        || (node instanceof TimedNode<K> timed && TimerWheel.isScheduled(timed)))
                .toList();
        assertSameNodes("the timer wheel", nodesIn(state.timers), scheduled);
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

    /** Every scheduled node, found by following the links. */
    private static List<TimedNode<?>> nodesIn(Timers timers) {
        List<TimedNode<?>> rings = new ArrayList<>();
        for (TimedNode<?>[] slots : (TimedNode<?>[][]) Internals.field(timers, "wheel", "wheels")) {
            if (slots != null) {
                rings.addAll(Arrays.asList(slots));
            }
        }
        rings.add((TimedNode<?>) Internals.field(timers, "wheel", "reached"));
        rings.removeIf(Objects::isNull);
        List<TimedNode<?>> nodes = new ArrayList<>();
        for (TimedNode<?> ring : rings) {
            for (TimedNode<?> node = ring.later; node != ring; node = node.later) {
                nodes.add(node);
            }
        }
        return nodes;
    }
}
