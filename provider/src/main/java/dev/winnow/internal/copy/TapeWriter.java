package dev.winnow.internal.copy;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Flattens one object graph into a {@link Tape}, depth first, or throws {@link NeedsSerialization}.
 *
 * <p>Immutability is found on the way back up: if a plan reports that an object and all its parts need no copy, what was
 * written for it is taken back and the object itself put there. One that is too large to be sized exactly stays in pieces.
 *
 * <p>A cycle exposes half-built objects, and what serialization shows of those depends on its internals. So cycles are
 * taken only where nothing can look: see {@link Plan#allocatesFirst} and {@link #requireAcyclic}.
 */
final class TapeWriter {
    /** Plans recurse, though with less stack per level than serialization, which gets the deeper graphs. */
    private static final int MAX_DEPTH = 100;

    private final List<@Nullable Object> items = new ArrayList<>(32);
    private final IdentityHashMap<Object, Visit> visits = new IdentityHashMap<>(16);
    private long references;
    private int depth;
    private boolean hasBackReferences;
    private boolean hasCycle;

    private TapeWriter() {}

    /** Returns a tape, or the object itself if it needs no copy. */
    static Object store(Object root) {
        TapeWriter writer = new TapeWriter();
        return writer.write(root) ? root : new Tape(root.getClass(), writer.items.toArray(), writer.hasBackReferences);
    }

    /** Writes a part of an object, and returns whether it is immutable and so needs no copy. */
    boolean write(@Nullable Object object) {
        references++;
        Plan plan = Plans.ofInstance(object);
        if (object == null || plan == Plans.IMMUTABLE) {
            items.add(object);
            return true;
        }
        Visit earlier = visits.get(object);
        return earlier == null ? writeFirst(object, plan) : writeAgain(object, plan, earlier);
    }

    /** Writes something that nobody will change, for the plan's own use. */
    void writeConstant(Object constant) {
        items.add(constant);
    }

    /** Called after writing a mutable part whose copy application code will see, as a constructor or {@code hashCode} does. */
    void requireAcyclic() {
        if (hasCycle) {
            throw new NeedsSerialization();
        }
    }

    private boolean writeFirst(Object object, Plan plan) {
        if (++depth > MAX_DEPTH) {
            throw new NeedsSerialization();
        }
        long referencesBefore = references;
        Visit visit = new Visit(items.size());
        visits.put(object, visit);
        items.add(plan);
        visit.immutable = plan.write(object, this) && references - referencesBefore <= Tape.SIZED_AT_ONCE;
        visit.finished = true;
        depth--;
        if (visit.immutable) {
            items.subList(visit.position, items.size()).clear();
            items.add(object);
        }
        return visit.immutable;
    }

    private boolean writeAgain(Object object, Plan plan, Visit earlier) {
        if (earlier.immutable) {
            items.add(object);
            return true;
        } else if (!earlier.finished && !plan.allocatesFirst()) {
            throw new NeedsSerialization();
        }
        hasCycle |= !earlier.finished;
        hasBackReferences = true;
        items.add(new Tape.BackReference(earlier.position));
        return false;
    }

    private static final class Visit {
        final int position;
        boolean finished;
        boolean immutable;

        Visit(int position) {
            this.position = position;
        }
    }
}
