package dev.winnow.internal.value;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.store.NodeShape;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import java.time.Duration;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** Decides how long an entry lives, from the expiry settings or from a JCache {@link ExpiryPolicy}. */
public final class ExpiryCalculator {
    /** The duration that leaves a deadline as it is. */
    public static final long UNCHANGED = -1;

    private static final long FOREVER = Long.MAX_VALUE;

    /** Final classes whose answers never change, so that they need to be asked only once. */
    private static final Set<Class<?>> STANDARD = Set.of(
            EternalExpiryPolicy.class,
            CreatedExpiryPolicy.class,
            ModifiedExpiryPolicy.class,
            AccessedExpiryPolicy.class,
            TouchedExpiryPolicy.class);

    private final Ticker ticker;
    private final Rule creation;
    private final Rule update;
    private final Rule access;

    /** How long after a write reads can keep an entry alive. */
    private final long limit;

    private ExpiryCalculator(Ticker ticker, Rule creation, Rule update, Rule access, long limit) {
        this.ticker = ticker;
        this.creation = creation;
        this.update = update;
        this.access = access;
        this.limit = limit;
    }

    public static ExpiryCalculator of(CacheSpec spec, Ticker ticker) {
        long afterWrite =
                spec.find(Setting.EXPIRE_AFTER_WRITE).map(NANOSECONDS::convert).orElse(FOREVER);
        long afterAccess =
                spec.find(Setting.EXPIRE_AFTER_ACCESS).map(NANOSECONDS::convert).orElse(FOREVER);
        Rule write = Rule.fixed(Math.min(afterWrite, afterAccess));
        // Where the write's lifetime is the shorter, no read can extend it.
        return afterAccess < afterWrite
                ? new ExpiryCalculator(ticker, write, write, Rule.fixed(afterAccess), afterWrite)
                : new ExpiryCalculator(ticker, write, write, Rule.fixed(UNCHANGED), FOREVER);
    }

    public static ExpiryCalculator of(ExpiryPolicy policy, Ticker ticker, CacheLog log) {
        boolean standard = STANDARD.contains(policy.getClass());
        return new ExpiryCalculator(
                ticker,
                Rule.of(() -> ask(policy::getExpiryForCreation, FOREVER, log), standard),
                Rule.of(() -> ask(policy::getExpiryForUpdate, UNCHANGED, log), standard),
                Rule.of(() -> ask(policy::getExpiryForAccess, UNCHANGED, log), standard),
                FOREVER);
    }

    /** Whether durations come from user code. */
    public boolean callsUserCode() {
        return creation.source != null;
    }

    public boolean renewsOnAccess() {
        return access.source != null || access.known != UNCHANGED;
    }

    /** The smallest shape with the fields of the given one that suits an ordinary write. */
    public NodeShape shape(NodeShape base) {
        if (limit != FOREVER) {
            return NodeShape.FULL;
        }
        return renewsOnAccess() || creation.known != FOREVER ? base.timed() : base;
    }

    /** The expiration of a new entry; {@link Expiration#EXPIRED} if it must not be stored. */
    public Expiration forCreation() {
        return expiration(creation.nanos(), limit);
    }

    /** The expiration of an overwritten entry, or null if it keeps the one it has. */
    public @Nullable Expiration forUpdate() {
        long nanos = update.nanos();
        return nanos == UNCHANGED ? null : expiration(nanos, limit);
    }

    /** The expiration of an entry with a lifetime of its own, which reads do not extend. */
    public Expiration forLifetime(Duration lifetime) {
        long nanos = NANOSECONDS.convert(lifetime);
        return expiration(nanos, renewsOnAccess() ? nanos : FOREVER);
    }

    /** How long an entry lives after a read, or {@link #UNCHANGED}. */
    public long afterAccess() {
        return access.nanos();
    }

    private Expiration expiration(long nanos, long limitNanos) {
        if (nanos == 0) {
            return Expiration.EXPIRED;
        } else if (nanos == FOREVER) {
            return Expiration.FOREVER;
        }
        long now = ticker.now();
        return new Expiration(Expiration.after(now, nanos), Expiration.after(now, limitNanos));
    }

    private static long ask(Supplier<javax.cache.expiry.@Nullable Duration> policy, long otherwise, CacheLog log) {
        try {
            javax.cache.expiry.Duration duration = policy.get();
            if (duration == null) {
                return otherwise;
            }
            return duration.isEternal() ? FOREVER : duration.getTimeUnit().toNanos(duration.getDurationAmount());
        } catch (Throwable e) {
            // The writer may have run by now, so not even an Error can be allowed to stop the commit.
            log.callbackFailed("expiry policy", e);
            return otherwise;
        }
    }

    /** A duration that is either known in advance or asked for each time. */
    private record Rule(long known, @Nullable LongSupplier source) {
        static Rule fixed(long nanos) {
            return new Rule(nanos, null);
        }

        static Rule of(LongSupplier source, boolean constant) {
            return constant ? fixed(source.getAsLong()) : new Rule(UNCHANGED, source);
        }

        long nanos() {
            return source == null ? known : source.getAsLong();
        }
    }
}
