package dev.winnow.internal.cache;

import dev.winnow.internal.value.Copier;
import java.util.List;

/**
 * Initializes, before any cache is used, the classes that an operation might otherwise be the first to need. If the JVM runs
 * out of stack or heap in a class's initializer, that class is unusable for good.
 */
final class Preloading {
    /** Those that have an initializer which opening a cache need not run. Most are private to their packages. */
    private static final List<String> CLASSES = List.of(
            "dev.winnow.EvictionListener$Cause",
            "dev.winnow.ScanPolicy",
            "javax.cache.event.EventType",
            "java.util.HashMap$TreeNode",
            "java.util.concurrent.CompletableFuture",
            "java.util.concurrent.ConcurrentHashMap$TreeBin",
            "java.util.concurrent.ThreadLocalRandom",
            "dev.winnow.internal.concurrent.CoalescingTask",
            "dev.winnow.internal.concurrent.LimitedExecutor",
            "dev.winnow.internal.concurrent.LockScope",
            "dev.winnow.internal.concurrent.RecursionGuard",
            "dev.winnow.internal.concurrent.WaitGraph",
            "dev.winnow.internal.event.Subscription",
            "dev.winnow.internal.event.Subscription$1",
            "dev.winnow.internal.ops.Change$Effect",
            "dev.winnow.internal.ops.RefreshSchedule",
            "dev.winnow.internal.policy.MainSection",
            "dev.winnow.internal.policy.Policy$1",
            "dev.winnow.internal.policy.ReuseMonitor",
            "dev.winnow.internal.stats.Count",
            "dev.winnow.internal.stats.CounterStripe",
            "dev.winnow.internal.stats.StripeTable",
            "dev.winnow.internal.stats.Timed",
            "dev.winnow.internal.store.EntryLock",
            "dev.winnow.internal.store.FullNode",
            "dev.winnow.internal.store.ReadBuffer$Offer",
            "dev.winnow.internal.time.Expiration");

    private static volatile boolean done;

    private Preloading() {}

    /** Does the same for what the copier needs. */
    static void run(Copier copier) {
        copier.preload();
        if (!done) {
            CLASSES.forEach(Preloading::initialize);
            done = true;
        }
    }

    private static void initialize(String name) {
        try {
            Class.forName(name);
        } catch (ClassNotFoundException renamed) {
            // A tool has rewritten the jar. The class will be initialized on first use.
        }
    }
}
