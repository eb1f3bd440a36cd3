package dev.winnow.internal.jcache;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.sketch.Hashing;
import dev.winnow.internal.store.Chore;
import dev.winnow.internal.store.Routine;
import dev.winnow.internal.store.Shards;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs the {@code trial-policy} with the usual policy as its shadow, and goes back to that if the trial does harm. */
final class Trial {
    enum State {
        NONE,
        NOT_CHOSEN,
        RUNNING,
        ROLLED_BACK,
        ENDED
    }

    private static final Duration GUARD_INTERVAL = Duration.ofSeconds(1);

    /** Makes a rollback and the user's own change of policy happen one after the other. */
    private final ReentrantLock switching = new ReentrantLock();

    private final CacheParts<?, ?> parts;
    private final Shards<?> shards;
    private final EvictionPolicy usual;
    private final Consumer<String> onRollback;

    private volatile State state = State.NONE;
    private volatile @Nullable Routine guarding;

    Trial(CacheParts<?, ?> parts, Consumer<String> onRollback) {
        this.parts = parts;
        this.shards = parts.store.shards();
        this.usual = parts.spec.get(Setting.POLICY);
        this.onRollback = onRollback;
    }

    /** Whether an instance is in the trial. Raising the percentage only ever adds instances. */
    static boolean isChosen(String instance, double percent) {
        return Hashing.reduce((int) Hashing.mix(instance.hashCode()), 1_000_000) < percent * 10_000;
    }

    State state() {
        return state;
    }

    void start() {
        CacheSpec spec = parts.spec;
        EvictionPolicy candidate = spec.find(Setting.TRIAL_POLICY).orElse(usual);
        if (candidate == usual) {
            return;
        }
        double percent = spec.get(Setting.TRIAL_PERCENT);
        if (percent < 100 && !isChosen(spec.find(Setting.TRIAL_INSTANCE).orElseGet(Trial::hostName), percent)) {
            state = State.NOT_CHOSEN;
            return;
        }
        double tolerance = spec.get(Setting.TRIAL_TOLERANCE);
        Chore rollback =
                new Chore(parts.workers, () -> rollBack("its hit ratio trailed by more than " + tolerance + " points"));
        state = State.RUNNING;
        shards.setPolicy(candidate);
        shards.challenge(usual, tolerance / 100, () -> request(rollback));
        BooleanSupplier guard = parts.trialGuard;
        if (guard != null) {
            guarding = Routine.start(parts.time, parts.workers, GUARD_INTERVAL, () -> consult(guard));
        }
        parts.log.info("trying " + name(candidate) + " in place of " + name(usual));
    }

    /** The user's own choice, which ends the trial. */
    void setPolicy(EvictionPolicy policy) {
        switching.lock();
        try {
            finish(State.ENDED);
            shards.setPolicy(policy);
        } finally {
            switching.unlock();
        }
    }

    void close() {
        finish(State.ENDED);
    }

    private void consult(BooleanSupplier guard) {
        try {
            if (guard.getAsBoolean()) {
                rollBack("its guard tripped");
            }
        } catch (Throwable e) {
            parts.log.callbackFailed("trial guard", e);
        }
    }

    private void rollBack(String reason) {
        String message;
        switching.lock();
        try {
            if (state != State.RUNNING) {
                return;
            }
            message = "rolled back from " + name(shards.policy()) + " to " + name(usual) + " because " + reason;
            shards.setPolicy(usual);
            finish(State.ROLLED_BACK);
        } finally {
            switching.unlock();
        }
        parts.log.warn(message);
        onRollback.accept(message);
    }

    private void finish(State outcome) {
        if (state == State.RUNNING) {
            state = outcome;
        }
        Routine routine = guarding;
        if (routine != null) {
            routine.stop();
        }
    }

    /** Runs in the middle of some caller's write, which must not fail for it. */
    private void request(Chore rollback) {
        try {
            rollback.request();
        } catch (RejectedExecutionException | OutOfMemoryError noThread) {
            // Either the manager has closed, or the machine has no thread to spare and the challenge will ask again.
        }
    }

    private static String name(EvictionPolicy policy) {
        return policy.name().toLowerCase(Locale.ROOT);
    }

    private static String hostName() {
        return Optional.ofNullable(System.getenv("HOSTNAME"))
                .or(() -> Optional.ofNullable(System.getenv("COMPUTERNAME")))
                .orElseGet(() -> {
                    try {
                        return InetAddress.getLocalHost().getHostName();
                    } catch (UnknownHostException e) {
                        return String.valueOf(e.getMessage()); // it begins with the name
                    }
                });
    }
}
