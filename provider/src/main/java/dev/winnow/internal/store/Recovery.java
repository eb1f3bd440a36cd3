package dev.winnow.internal.store;

import dev.winnow.internal.policy.Evictor;
import java.util.Iterator;

/**
 * Repairs a shard after the JVM ran out of heap or stack in the middle of an operation. As in crash-only software (Candea
 * and Fox, 2003), nothing is rolled back: the table is the truth, and all else is derived from it again.
 *
 * <p>Every structure allocates before it changes, so after an {@code OutOfMemoryError} each is intact, and they need only
 * be {@linkplain #reconcile made to agree}. A {@code StackOverflowError} can strike at any call, so then the policy and
 * the timers are {@linkplain #discardPolicy discarded} first. The table survives both, as each of its changes is one
 * assignment or a loop that calls nothing.
 *
 * <p>Both steps walk the whole table under the shard's lock. Either may itself be interrupted, and run again.
 */
final class Recovery<K> {
    private final ShardState<K> state;
    private final Table<K> table;
    private boolean outOfMemory;

    Recovery(ShardState<K> state, Table<K> table) {
        this.state = state;
        this.table = table;
    }

    /** Empties the policy and the timers. The entries keep their frequencies, but lose their order and their regions. */
    void discardPolicy() {
        Evictor corrupt = state.evictor;
        Evictor empty = corrupt.emptyCopy();
        table.nodes().forEachRemaining(node -> {
            salvage(node, corrupt);
            salvage(node.current(), corrupt);
        });
        state.evictor = empty;
        state.timers.clear();
        state.observers.restart();
    }

    /** Frees abandoned keys, and makes the policy and the timers hold exactly the nodes that have a value. */
    void reconcile() {
        state.observers.shadows.restart();
        long size = 0;
        long weight = 0;
        for (Iterator<Node<K>> nodes = table.nodes(); nodes.hasNext(); ) {
            Node<K> node = settle(nodes.next());
            size += node.isResident() ? 1 : 0;
            weight += node.isResident() ? node.weight() : 0;
        }
        state.evictor.recount(size, weight);
        table.nodes().forEachRemaining(node -> readmit(node.current()));
    }

    private static void salvage(Node<?> node, Evictor corrupt) {
        corrupt.salvage(node);
        if (node instanceof TimedNode<?> timed) {
            timed.earlier = timed;
            timed.later = timed;
        }
    }

    /** Finishes what an entry's last writer left undone, and returns its node. */
    private Node<K> settle(Node<K> found) {
        Node<K> node = found.current();
        if (node != found && found.state() instanceof EntryLock<?> lock && lock.owner() == null) {
            table.replaceAnywhere(found, node);
        }
        synchronized (node) {
            if (node.state() instanceof EntryLock<?> lock && lock.owner() == null) {
                node.setState(lock.postponed == null && !lock.dirty ? lock.held() : null);
            }
        }
        dropIfEmpty(node);
        return node;
    }

    /** An entry that cannot be put back is dropped, as an eviction would drop it. */
    private void readmit(Node<K> node) {
        synchronized (node) {
            boolean leftToOwner =
                    node.state() instanceof EntryLock<?> lock && (lock.postponed != null || lock.unreported);
            if (node.value() == null || leftToOwner || tryReadmit(node)) {
                return;
            }
            node.takeValue();
        }
        dropIfEmpty(node);
    }

    private boolean tryReadmit(Node<K> node) {
        try {
            if (node.isResident() || (!outOfMemory && state.evictor.readmit(node))) {
                state.timers.schedule(node);
                return true;
            }
        } catch (OutOfMemoryError e) {
            if (outOfMemory || node.isResident()) {
                throw e;
            }
            outOfMemory = true; // to insist would keep even clear from freeing any
        }
        return false;
    }

    private void dropIfEmpty(Node<K> node) {
        state.recordRemoval(node);
        if (node.state() == null) {
            table.replaceAnywhere(node, null);
        }
    }
}
