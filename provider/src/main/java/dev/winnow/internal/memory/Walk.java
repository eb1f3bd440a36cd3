package dev.winnow.internal.memory;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One breadth-first traversal of an entry, with a bound on its steps.
 *
 * <p>A sampled element stands for several, so what it leads to is multiplied by a weight (a Horvitz-Thompson estimate).
 * That would multiply an object that all the elements share. So each sampled element opens a scope, and an object that
 * is reached from two scopes weighs only as much as the innermost scope that contains both.
 */
final class Walk {
    private static final int MAX_STEPS = 100_000;
    /** Up to here a linear search is cheaper than the first identity hash of each object. */
    private static final int LINEAR_SEARCH = 32;

    private static final int NEAR_ROOT = 64;
    private static final Scope WHOLE = new Scope(null, 1);

    private final List<Node> nodes = new ArrayList<>();
    private final int maxSample;
    private final SharedGraphs shared;
    private final Consumer<String> warnings;
    private final Node root = new Node(this, null, WHOLE, 1);
    private @Nullable IdentityHashMap<Object, Node> index;
    private Node current = root;
    private int steps;
    private int largestContainer;
    private boolean cut;

    Walk(Object key, Object value, int maxSample, SharedGraphs shared, Consumer<String> warnings) {
        this.maxSample = maxSample;
        this.shared = shared;
        this.warnings = warnings;
        reach(key);
        reach(value);
        for (int i = 0; i < nodes.size() && !cut; i++) {
            current = nodes.get(i);
            if (!current.leaf) {
                cut = steps > MAX_STEPS;
                expand(current.object);
            }
        }
    }

    boolean wasCut() {
        return cut;
    }

    int largestContainer() {
        return largestContainer;
    }

    /** A walk that was cut short is not extrapolated, since the graph is probably not the entry's own. */
    long bytes() {
        double total = 0;
        for (Node node : nodes) {
            if (!cut && node.parent != null) {
                node.weight = Math.min(node.parent.weight * node.factor, node.scope.weight);
            }
            total += node.bytes * node.weight;
        }
        return (long) Math.min(total, 0x1p50);
    }

    /** The application's objects that are nearest to the key and the value, nearest first. */
    List<Object> nearRoot() {
        List<Object> near = new ArrayList<>();
        for (Node node : nodes) {
            if (!node.leaf && node.parent != root && Plans.of(node.object.getClass()).fields.length > 0) {
                near.add(node.object);
                if (near.size() == NEAR_ROOT) {
                    break;
                }
            }
        }
        return near;
    }

    /** Adds bytes to the object that is being read. */
    void charge(long bytes) {
        current.bytes += bytes;
    }

    void spend(int work) {
        steps += work;
    }

    /** Returns how many elements to take from a container of this size. */
    int sampleSize(int size) {
        largestContainer = Math.max(largestContainer, size);
        return Math.min(size, maxSample);
    }

    void reach(@Nullable Object object) {
        add(object, current.scope, 1);
    }

    /** Reaches an element, or the key and value of a mapping, that stands for {@code factor} of its kind. */
    void reachElement(@Nullable Object first, @Nullable Object second, double factor) {
        Scope scope = factor == 1 ? current.scope : new Scope(current.scope, current.scope.weight * factor);
        add(first, scope, factor);
        if (second != null) {
            add(second, scope, factor);
        }
    }

    private void expand(Object object) {
        Plan plan = Plans.of(object.getClass());
        if (plan.fields.length > 0 && current.parent != root && shared.contains(object)) {
            return;
        }
        if (plan.warning != null) {
            warnings.accept(plan.warning);
        }
        charge(plan.shallow);
        for (Field field : plan.fields) {
            Object target = Plan.read(field, object);
            if (target != null) {
                reach(target);
            }
        }
        if (plan.contents != null) {
            try {
                plan.contents.read(object, this);
            } catch (IndexOutOfBoundsException | ConcurrentModificationException modifiedMeanwhile) {
                // What was read so far is the estimate.
            } catch (RuntimeException e) {
                warnings.accept("The contents of a " + object.getClass().getName()
                        + " could not be read, so its memory is not all counted");
            }
        }
    }

    private void add(@Nullable Object object, Scope scope, double factor) {
        steps++;
        long leafBytes = Leaves.sizeOf(object);
        if (object == null || leafBytes == 0) {
            return;
        }
        Node node = find(object);
        if (node != null) {
            node.scope = enclosing(node.scope, scope);
            return;
        }
        node = new Node(object, current, scope, factor);
        node.leaf = leafBytes != Leaves.NOT_A_LEAF;
        node.bytes = Math.max(leafBytes, 0);
        nodes.add(node);
        if (index != null) {
            index.put(object, node);
        } else if (nodes.size() > LINEAR_SEARCH) {
            index = new IdentityHashMap<>(4 * LINEAR_SEARCH);
            for (Node earlier : nodes) {
                index.put(earlier.object, earlier);
            }
        }
    }

    private @Nullable Node find(Object object) {
        if (index != null) {
            return index.get(object);
        }
        for (int i = 0; i < nodes.size(); i++) {
            if (nodes.get(i).object == object) {
                return nodes.get(i);
            }
        }
        return null;
    }

    /** The lowest common ancestor. Weights grow inwards, so the heavier scope is never the other's ancestor. */
    private Scope enclosing(Scope a, Scope b) {
        while (a != b) {
            steps++;
            Scope lighter = a.weight < b.weight ? a : b;
            Scope outer = (lighter == a ? b : a).outer;
            if (outer == null) {
                return WHOLE;
            }
            a = lighter;
            b = outer;
        }
        return a;
    }

    private static final class Scope {
        final @Nullable Scope outer;
        final double weight;

        Scope(@Nullable Scope outer, double weight) {
            this.outer = outer;
            this.weight = weight;
        }
    }

    private static final class Node {
        final Object object;
        final @Nullable Node parent;
        final double factor;
        Scope scope;
        double weight = 1;
        long bytes;
        boolean leaf;

        Node(Object object, @Nullable Node parent, Scope scope, double factor) {
            this.object = object;
            this.parent = parent;
            this.scope = scope;
            this.factor = factor;
        }
    }
}
