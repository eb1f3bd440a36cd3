package dev.winnow.internal.remote;

import dev.winnow.internal.time.Ticker;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * The leases of one clustered cache, after those of memcache (Nishtala et al., NSDI 2013).
 *
 * <p>A lease is a unique string that stands in a key's place while the key is loaded. The result replaces exactly that string,
 * so it is not stored if any instance has written, removed or cleared the key since the load began. Nobody waits for a lease:
 * a second loader adopts the one that it finds, and the first to finish stores its value. A lease expires as a value does, so
 * a holder renews it.
 */
final class Leases {
    private static final String PREFIX = "lease ";

    /** After this long a load is taken to be lost, and its lease is left to expire. */
    private static final long LONGEST_LOAD = TimeUnit.MINUTES.toNanos(10);

    private final Set<Lease> held = ConcurrentHashMap.newKeySet();
    private final ClusterEntries entries;
    private final Ticker ticker;
    private final long renewalInterval;

    Leases(ClusterEntries entries, Duration renewalInterval, Ticker ticker) {
        this.entries = entries;
        this.ticker = ticker;
        this.renewalInterval = renewalInterval.toNanos();
    }

    /**
     * Adopts the lease that a key was seen to hold, or else puts a new one in place of what it held.
     *
     * @return null if the key holds something else by now
     */
    @Nullable
    Lease take(String key, @Nullable Object seen) {
        if (seen instanceof String text) {
            return hold(new Lease(key, text, false));
        }
        String text = PREFIX + UUID.randomUUID();
        boolean taken = entries.call(
                key, cache -> seen == null ? cache.putIfAbsent(key, text) : cache.replace(key, seen, text));
        return taken ? hold(new Lease(key, text, true)) : null;
    }

    void renewDue() {
        long now = ticker.now();
        held.removeIf(lease -> now - lease.takenAt > LONGEST_LOAD);
        for (Lease lease : held) {
            if (now >= lease.renewAt) {
                lease.renewAt = now + renewalInterval;
                entries.call(lease.key, cache -> cache.replace(lease.key, lease.text, lease.text));
            }
        }
    }

    private Lease hold(Lease lease) {
        held.add(lease);
        return lease;
    }

    final class Lease {
        private final String key;
        private final String text;
        private final boolean own;
        private final long takenAt = ticker.now();

        /** An adopted lease may be about to expire. */
        private volatile long renewAt;

        private Lease(String key, String text, boolean own) {
            this.key = key;
            this.text = text;
            this.own = own;
            this.renewAt = own ? takenAt + renewalInterval : takenAt;
        }

        /** Stores a value, unless the lease is gone. No instance has a copy that this outdates, so nobody is told. */
        boolean redeem(byte[] value) {
            held.remove(this);
            return entries.call(key, cache -> cache.replace(key, text, value));
        }

        void release() {
            try {
                if (held.remove(this) && own) {
                    entries.call(key, cache -> cache.remove(key, text));
                }
            } catch (CacheException e) {
                // It expires, or the next load adopts it.
            }
        }
    }
}
