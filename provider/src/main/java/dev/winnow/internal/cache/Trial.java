package dev.winnow.internal.cache;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.concurrent.CoalescingTask;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.sketch.Hashing;
import dev.winnow.internal.stats.Counters;
import dev.winnow.internal.stats.LoadMonitor;
import dev.winnow.internal.store.Shards;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.time.PeriodicTask;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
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
    private final Object switching = new Object();

    private final CacheSpec spec;
    private final CacheContext context;
    private final @Nullable BooleanSupplier guard;
    private final CacheLog log;
    private final Shards<?> shards;
    private final Counters counters;
    private final EvictionPolicy usual;
    private final Consumer<String> onRollback;

    private volatile State state = State.NONE;
    private volatile @Nullable PeriodicTask guarding;
    private volatile @Nullable PeriodicTask limiting;

    Trial(
            CacheSpec spec,
            Shards<?> shards,
            Counters counters,
            CacheContext context,
            @Nullable BooleanSupplier guard,
            Consumer<String> onRollback,
            CacheLog log) {
        this.spec = spec;
        this.shards = shards;
        this.counters = counters;
        this.context = context;
        this.guard = guard;
        this.log = log;
        this.usual = spec.get(Setting.POLICY);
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
        CoalescingTask rollback = new CoalescingTask(
                context.workers().housekeeping.newQueue(1),
                () -> rollBack("its hit ratio trailed by more than " + tolerance + " points"));
        state = State.RUNNING;
        shards.setPolicy(candidate);
        shards.detectRegression(usual, tolerance / 100, () -> request(rollback));
        enforceLoadLimits();
        if (guard != null) {
            guarding = PeriodicTask.start(
                    context.ticker(), context.workers().callbacks.newQueue(1), GUARD_INTERVAL, this::consultGuard);
        }
        log.info("trying " + name(candidate) + " in place of " + name(usual));
    }

    /** The user's own choice, which ends the trial. */
    void setPolicy(EvictionPolicy policy) {
        synchronized (switching) {
            finish(State.ENDED);
            shards.setPolicy(policy);
        }
    }

    void close() {
        finish(State.ENDED);
    }

    /** This is housekeeping, which a user's guard cannot hold up by hanging. */
    private void enforceLoadLimits() {
        LoadLimits limits = new LoadLimits(spec);
        if (limits.isEmpty()) {
            return;
        }
        LoadMonitor monitor = new LoadMonitor(context.ticker(), limits.slowNanos());
        LoadWindow window = new LoadWindow(monitor, shards::size, context.ticker());
        counters.setLoadMonitor(monitor);
        limiting = PeriodicTask.start(
                context.ticker(),
                context.workers().housekeeping.newQueue(1),
                GUARD_INTERVAL,
                () -> limits.findBreach(window.advance()).ifPresent(this::rollBack));
    }

    private void consultGuard() {
        try {
            if (guard != null && guard.getAsBoolean()) {
                rollBack("its guard tripped");
            }
        } catch (Throwable e) {
            log.callbackFailed("trial guard", e);
        }
    }

    private void rollBack(String reason) {
        String message;
        synchronized (switching) {
            if (state != State.RUNNING) {
                return;
            }
            message = "rolled back from " + name(shards.policy()) + " to " + name(usual) + " because " + reason;
            shards.setPolicy(usual);
            finish(State.ROLLED_BACK);
        }
        log.warn(message);
        context.workers().callbacks.newQueue(1).executeOrRun(() -> onRollback.accept(message)); // it calls subscribers
    }

    private void finish(State outcome) {
        if (state == State.RUNNING) {
            state = outcome;
        }
        counters.setLoadMonitor(null);
        stop(guarding);
        stop(limiting);
        limiting = null; // it holds the window
    }

    private static void stop(@Nullable PeriodicTask task) {
        if (task != null) {
            task.stop();
        }
    }

    /** Runs in the middle of some caller's write, which must not fail for it. */
    private void request(CoalescingTask rollback) {
        try {
            rollback.request();
        } catch (OutOfMemoryError noThread) {
            // The detector will ask again.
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
