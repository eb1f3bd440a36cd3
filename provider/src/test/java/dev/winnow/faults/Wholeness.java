package dev.winnow.faults;

import static dev.winnow.testing.Box.box;

import dev.winnow.WinnowCache;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.store.StoreInvariants;
import dev.winnow.testing.Box;
import dev.winnow.testing.Internals;
import java.util.concurrent.locks.LockSupport;
import javax.cache.Cache;

/** Checks that a cache is consistent and fully usable, whatever it holds, and then closes it. */
final class Wholeness {
    private Wholeness() {}

    static void check(Subject subject, Watchdog watchdog) {
        watchdog.enter("the check of the structure");
        if (subject.setup == Setup.LISTENERS) {
            awaitWorker(subject);
        }
        checkStructure(subject);
        watchdog.enter("use from another thread");
        watchdog.onAnotherThread(() -> useEveryKey(subject, false));
        watchdog.enter("use from the same thread");
        useEveryKey(subject, true);
        watchdog.enter("refilling");
        subject.keys.forEach(key -> subject.cache.put(key, box(1)));
        checkStructure(subject);
        if (subject.setup == Setup.LISTENERS) {
            watchdog.enter("the asynchronous listener");
            checkEventsFlow(subject);
        }
        watchdog.enter("closing");
        subject.close();
    }

    /** A message starts with the kind of damage, and gives any details after a colon. */
    @SuppressWarnings("AnnotateFormatMethod")
    static void require(boolean condition, String format, Object... arguments) {
        if (!condition) {
            throw new AssertionError(format.formatted(arguments));
        }
    }

    private static void checkStructure(Subject subject) {
        WinnowCache<String, Box> cache = subject.cache;
        cache.size(); // lets the store repair itself
        sweep(Internals.storeOf(cache));
        long entries = 0;
        long weight = 0;
        for (Cache.Entry<String, Box> entry : cache) {
            entries++;
            weight += subject.setup.weightOf(entry.getValue());
        }
        require(cache.size() == entries, "size() differs from iteration: %d and %d", cache.size(), entries);
        require(weight <= cache.capacity(), "the bound is exceeded: %d of %d", weight, cache.capacity());
        // No work goes on in the background, so this need not wait as TestProvider.checkInvariants does.
        StoreInvariants.check(Internals.storeOf(cache));
    }

    /** A future may have failed while a worker is still storing its value. */
    private static void awaitWorker(Subject subject) {
        Object pool = Internals.field(subject.cache.getCacheManager(), "workers", "futures");
        while (!isIdle(pool) && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(50_000);
        }
    }

    private static boolean isIdle(Object pool) {
        synchronized (pool) {
            return Internals.field(pool, "busy").equals(0)
                    && Internals.field(pool, "ring", "next") == Internals.field(pool, "ring");
        }
    }

    /** An expired entry counts until it is reclaimed, and these caches have no timer thread to do that. */
    private static <K> void sweep(Store<K> store) {
        store.nodes().forEachRemaining(store.writes()::reclaimIfExpired);
    }

    /** @param hasRoom whether no policy may refuse a newcomer */
    private static void useEveryKey(Subject subject, boolean hasRoom) {
        WinnowCache<String, Box> cache = subject.cache;
        Box value = box(hasRoom ? 2002 : 2004);
        for (String key : subject.keys) {
            cache.put(key, value);
            Box read = cache.get(key);
            require(read == null ? !hasRoom : read.equals(value), "a write is not read back: %s=%s", key, read);
            cache.remove(key);
            require(cache.peek(key) == null, "a key cannot be removed: %s", key);
        }
        require(cache.size() == 0, "entries are counted after each key was removed: %d", cache.size());
    }

    private static void checkEventsFlow(Subject subject) {
        String key = subject.keys.get(0);
        subject.cache.clear();
        subject.cache.put(key, box(3003));
        String event = "CREATED " + key + "=3003";
        require(subject.heardAtOnce.events().contains(event), "the synchronous listener hears nothing");
        while (!subject.heardLater.events().contains(event)
                && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(50_000);
        }
    }
}
