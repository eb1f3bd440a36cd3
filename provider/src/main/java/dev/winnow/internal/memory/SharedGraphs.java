package dev.winnow.internal.memory;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;

/**
 * Learns where huge shared graphs begin. One entry cannot show whether it owns a huge graph. When two different values
 * under different keys lead to the same object, it is shared, and later walks stop there. Objects are held weakly.
 */
final class SharedGraphs {
    private static final int MAX_SIGHTINGS = 256;
    private static final int MAX_SHARED = 64;

    private record Sighting(WeakReference<Object> object, int key, int value) {}

    private final Deque<Sighting> sightings = new ArrayDeque<>();
    private volatile List<WeakReference<Object>> shared = List.of();

    boolean contains(Object object) {
        List<WeakReference<Object>> known = shared;
        for (int i = 0; i < known.size(); i++) {
            if (known.get(i).refersTo(object)) {
                return true;
            }
        }
        return false;
    }

    /** Notes the objects near the root of a huge entry, and returns whether any has now proved to be shared. */
    synchronized boolean learn(Object key, Object value, List<Object> nearRoot) {
        // A key is often a new object each time, but only the JDK's hashCode may be called.
        boolean plain = key instanceof String || key instanceof Long || key instanceof Integer || key instanceof UUID;
        int keyHash = plain ? key.hashCode() : System.identityHashCode(key);
        int valueHash = System.identityHashCode(value);
        List<WeakReference<Object>> found = new ArrayList<>();
        for (Object object : nearRoot) {
            if (contains(object)) {
                continue;
            }
            if (sightings.stream()
                    .anyMatch(s -> s.object.refersTo(object) && s.key != keyHash && s.value != valueHash)) {
                found.add(new WeakReference<>(object));
            } else {
                sightings.addLast(new Sighting(new WeakReference<>(object), keyHash, valueHash));
            }
        }
        while (sightings.size() > MAX_SIGHTINGS) {
            sightings.removeFirst();
        }
        if (found.isEmpty()) {
            return false;
        }
        // The nearest few are enough, and leave room for the roots of other graphs.
        List<WeakReference<Object>> all = new ArrayList<>(found.subList(0, Math.min(found.size(), MAX_SHARED / 8)));
        shared.stream()
                .filter(known -> !known.refersTo(null))
                .limit(MAX_SHARED - all.size())
                .forEach(all::add);
        shared = List.copyOf(all);
        return true;
    }
}
