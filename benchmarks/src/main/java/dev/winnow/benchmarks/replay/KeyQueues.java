package dev.winnow.benchmarks.replay;

import java.util.ArrayList;
import java.util.List;

/** A few queues of keys, linked through shared arrays. A key is in at most one of them. */
final class KeyQueues {
    private static final int MAX_QUEUES = 4;
    private static final byte NOWHERE = 0;

    private final Trace trace;
    private final int[] previous;
    private final int[] next;

    /** For each key, the number of its queue, from 1. */
    private final byte[] places;

    private final List<KeyQueue> queues = new ArrayList<>();

    KeyQueues(Trace trace) {
        this.trace = trace;
        int keys = trace.distinctKeys();
        previous = new int[keys + MAX_QUEUES];
        next = new int[keys + MAX_QUEUES];
        places = new byte[keys];
    }

    KeyQueue newQueue() {
        KeyQueue queue = new KeyQueue(places.length + queues.size(), (byte) (queues.size() + 1));
        queues.add(queue);
        return queue;
    }

    /** Takes the key out of whichever queue holds it. */
    void forget(int key) {
        if (places[key] != NOWHERE) {
            KeyQueue queue = queues.get(places[key] - 1);
            queue.size--;
            queue.weight -= trace.weightOf(key);
            places[key] = NOWHERE;
            next[previous[key]] = next[key];
            previous[next[key]] = previous[key];
        }
    }

    /** A ring through a head that lies past the last key. */
    final class KeyQueue {
        private final int head;
        private final byte number;
        private int size;
        private long weight;

        private KeyQueue(int head, byte number) {
            this.head = head;
            this.number = number;
            previous[head] = head;
            next[head] = head;
        }

        int size() {
            return size;
        }

        long weight() {
            return weight;
        }

        boolean contains(int key) {
            return places[key] == number;
        }

        int oldest() {
            return next[head];
        }

        /** Makes the key this queue's newest, wherever it was. */
        void take(int key) {
            forget(key);
            previous[key] = previous[head];
            next[key] = head;
            next[previous[head]] = key;
            previous[head] = key;
            places[key] = number;
            size++;
            weight += trace.weightOf(key);
        }

        void dropOldest() {
            forget(oldest());
        }
    }
}
