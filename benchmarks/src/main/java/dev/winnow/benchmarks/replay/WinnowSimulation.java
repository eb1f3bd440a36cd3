package dev.winnow.benchmarks.replay;

import static java.util.Objects.requireNonNull;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.policy.Item;
import dev.winnow.internal.policy.Policy;
import org.jspecify.annotations.Nullable;

/** Drives the provider's own policy code as its store does. */
final class WinnowSimulation implements Simulation {
    private final Policy policy;
    private final Trace trace;
    private final @Nullable Resident[] residents;
    private int room;

    WinnowSimulation(EvictionPolicy kind, Trace trace, int capacity) {
        this.policy = Policy.of(kind);
        this.trace = trace;
        this.residents = new Resident[trace.distinctKeys()];
        this.room = capacity;
    }

    @Override
    public boolean access(int key) {
        Resident resident = residents[key];
        if (resident != null) {
            policy.hit(resident);
            return true;
        }
        if (room > 0) {
            room--;
        } else {
            Resident victim = (Resident) requireNonNull(policy.victim());
            policy.evict(victim);
            residents[victim.key] = null;
        }
        Resident newcomer = new Resident(key, trace.hashOf(key));
        policy.add(newcomer);
        residents[key] = newcomer;
        return false;
    }

    private static final class Resident extends Item {
        final int key;

        Resident(int key, int hash) {
            super(hash);
            this.key = key;
        }
    }
}
