package dev.winnow.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.model.Script.Role;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.cache.event.CacheEntryListenerException;
import javax.cache.expiry.Duration;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CacheWriterException;

/**
 * JCache on a sorted map, for one thread. It predicts each result, call and count. It has no policy: it decides when an
 * entry must go, and learns from the real cache which one went.
 */
final class ModelCache {
    private static final long NEVER = Long.MAX_VALUE;

    /** Times are in seconds. Reads cannot move the deadline past the limit. */
    private record Entry(int value, long deadline, long limit) {}

    record Counts(long hits, long misses, long puts, long removals, long evictions, long expirations, long weight) {}

    private final Features features;
    private final Limits limits;
    private final Map<Integer, Entry> entries = new TreeMap<>();
    private final List<Call> calls = new ArrayList<>();
    private List<Call> observed = List.of();

    /** The keys that a bulk call is committing. One that is given no time at all takes no room, and expires afterwards. */
    private Collection<Integer> batch = List.of();

    private Script script;
    private RuntimeException pendingFailure;
    private long now;
    private long hits;
    private long misses;
    private long puts;
    private long removals;
    private long evictions;
    private long expirations;

    ModelCache(Features features, Limits limits) {
        this.features = features;
        this.limits = limits;
    }

    /** Starts an operation, which the real cache has just carried out with these calls. */
    void begin(Script next, List<Call> realCalls) {
        script = next;
        observed = realCalls;
        calls.clear();
    }

    List<Call> calls() {
        return calls;
    }

    Counts counts() {
        return new Counts(hits, misses, puts, removals, evictions, expirations, weight());
    }

    List<Integer> keys() {
        return List.copyOf(entries.keySet());
    }

    Integer peek(int key) {
        Entry entry = entries.get(key);
        return entry == null || entry.deadline <= now ? null : entry.value;
    }

    void advance(long seconds) {
        now += seconds;
    }

    void clear() {
        entries.clear();
    }

    void resize(long newCapacity) {
        limits.capacity = newCapacity;
        makeRoom();
    }

    void reclaimExpired() {
        keys().forEach(this::reclaimIfExpired);
    }

    /** Runs an operation as another thread does, outside the caller's scan. */
    void inBackground(Runnable operation) {
        Limits.Region scan = limits.scan;
        limits.scan = null;
        try {
            operation.run();
        } finally {
            limits.scan = scan;
        }
    }

    /** A counted read, which renews what it finds and is a use of it. */
    Integer read(int key) {
        return read(key, true);
    }

    Integer read(int key, boolean isUse) {
        Visit visit = new Visit(key);
        visit.used = isUse;
        visit.accessed = true;
        visit.lookUp();
        visit.commit();
        return visit.old;
    }

    /** Runs an operation on one key. */
    <R> R on(int key, Function<Visit, R> operation) {
        Visit visit = new Visit(key);
        R result = operation.apply(visit);
        visit.writeThrough("");
        throwPendingFailure();
        visit.commit();
        reclaimIfExpired(key); // it may have been given no time at all
        throwPendingFailure();
        return result;
    }

    /** Runs a bulk write: on all keys together if there is a writer, else on one after another. */
    void onEach(Collection<Integer> keys, Consumer<Visit> operation) {
        if (features.writer()) {
            together(keys, visits -> visits.forEach(operation));
        } else {
            keys.forEach(key -> together(List.of(key), visits -> visits.forEach(operation)));
        }
        throwPendingFailure();
    }

    /** Loads in bulk, and returns what the loader found. */
    Map<Integer, Integer> loadAll(Collection<Integer> keys, boolean replace) {
        Map<Integer, Integer> loaded = new TreeMap<>();
        if (features.loader()) {
            together(keys, visits -> {
                List<Visit> wanted = visits.stream()
                        .filter(visit -> replace || visit.old == null)
                        .toList();
                wanted.forEach(visit -> calls.add(new Call("loadAll", visit.key, null, null)));
                wanted.forEach(visit -> failIf(Role.LOADER, visit.key, CacheLoaderException::new));
                for (Visit visit : wanted) {
                    try {
                        loaded.compute(visit.key, (key, none) -> visit.load(script.valueToLoad(key)));
                    } catch (Script.Failure e) {
                        pendingFailure = e; // a value that cannot be weighed does not stop the others
                    }
                }
            });
            throwPendingFailure();
        }
        return loaded;
    }

    /** Asks the loader for one value, if there is a loader. */
    Integer fetch(int key) {
        if (!features.loader()) {
            return null;
        }
        calls.add(new Call("load", key, null, null));
        failIf(Role.LOADER, key, CacheLoaderException::new);
        return script.valueToLoad(key);
    }

    boolean hasLoader() {
        return features.loader();
    }

    void countMiss() {
        misses++;
    }

    void weigh(int key) {
        if (features.weigher()) {
            script.enter(Role.WEIGHER, key);
        }
    }

    private void together(Collection<Integer> keys, Consumer<List<Visit>> operation) {
        List<Visit> visits = keys.stream().map(Visit::new).toList();
        operation.accept(visits);
        visits.forEach(visit -> visit.writeThrough("All"));
        batch = keys;
        for (Visit visit : visits) {
            visit.old = entries.containsKey(visit.key) ? visit.old : null; // an earlier key may have evicted it
            visit.commit();
        }
        batch = List.of();
        keys.forEach(this::reclaimIfExpired);
    }

    private void failIf(Role callback, int key, Function<Throwable, RuntimeException> wrapper) {
        if (script.fails(callback, key)) {
            throw wrapper.apply(new Script.Failure());
        }
    }

    private void throwPendingFailure() {
        RuntimeException failure = pendingFailure;
        pendingFailure = null;
        if (failure != null) {
            throw failure;
        }
    }

    private long weight() {
        return keys().stream().mapToLong(this::weightOf).sum();
    }

    private long weightOf(int key) {
        return features.weigh(entries.get(key).value);
    }

    private void reclaimIfExpired(int key) {
        if (entries.containsKey(key) && peek(key) == null) {
            int value = entries.remove(key).value;
            expirations++;
            tell(Call.EXPIRED, key, value, value);
        }
    }

    private void tell(String event, int key, Integer value, Integer oldValue) {
        if (features.listeners()) {
            calls.add(new Call(event, key, value, oldValue));
        }
    }

    private void makeRoom() {
        while (true) {
            List<Integer> crowded = limits.crowded(
                    keys().stream()
                            .filter(key -> !batch.contains(key) || peek(key) != null)
                            .toList(),
                    this::weightOf);
            if (crowded.isEmpty()) {
                return;
            }
            Call departure = observed.stream()
                    .filter(call -> crowded.contains(call.key()))
                    .filter(this::isDepartureOfAnEntry)
                    .findFirst()
                    .orElse(null);
            assertThat(departure).as("a departure that makes room").isNotNull();
            if (departure.name().equals(Call.EXPIRED)) {
                assertThat(peek(departure.key())).as("the value that expired").isNull();
                reclaimIfExpired(departure.key());
            } else {
                entries.remove(departure.key());
                evictions++;
                calls.add(departure);
            }
        }
    }

    private boolean isDepartureOfAnEntry(Call call) {
        Entry entry = entries.get(call.key());
        return (call.name().equals(Call.EVICTED) || call.name().equals(Call.EXPIRED))
                && entry != null
                && entry.value == call.value();
    }

    /** The deadline that the expiry policy asks for, or the other one if it has no answer. */
    private long deadline(Duration answer, long otherwise) {
        if (!features.expiry() || answer == null || script.failing() == Role.EXPIRY_POLICY) {
            return otherwise;
        }
        boolean endless = answer.isEternal() || answer.getDurationAmount() == Long.MAX_VALUE;
        return endless ? NEVER : now + answer.getTimeUnit().toSeconds(answer.getDurationAmount());
    }

    enum Effect {
        NONE,
        LOAD,
        WRITE,
        REMOVE
    }

    /** What an operation finds at one key and wants done there. */
    final class Visit {
        final int key;
        Integer old;
        Effect effect = Effect.NONE;
        boolean counted;
        boolean accessed;
        boolean used;
        Long lifetime;
        private final Entry found;
        private Integer value;

        Visit(int key) {
            reclaimIfExpired(key);
            this.key = key;
            this.found = entries.get(key);
            this.old = peek(key);
        }

        Integer lookUp() {
            counted = true;
            return old;
        }

        Integer load(Integer loaded) {
            if (loaded != null) {
                write(loaded);
                effect = Effect.LOAD;
            }
            return loaded;
        }

        /** Returns the old value. */
        Integer write(int newValue) {
            weigh(key);
            value = newValue;
            effect = Effect.WRITE;
            return old;
        }

        /** Returns the old value. */
        Integer remove() {
            value = null;
            effect = Effect.REMOVE;
            return old;
        }

        private void writeThrough(String suffix) {
            if (features.writer() && (effect == Effect.WRITE || effect == Effect.REMOVE)) {
                calls.add(new Call((effect == Effect.WRITE ? "write" : "delete") + suffix, key, value, null));
                if (script.fails(Role.WRITER, key)) {
                    effect = Effect.NONE;
                    pendingFailure = new CacheWriterException(new Script.Failure());
                }
            }
        }

        private void commit() {
            if (counted) {
                hits += old == null ? 0 : 1;
                misses += old == null ? 1 : 0;
            }
            if (effect == Effect.WRITE || effect == Effect.LOAD) {
                store();
            } else if (old != null && effect == Effect.REMOVE) {
                entries.remove(key);
                removals++;
                announce("REMOVED", old);
            } else if (old != null && accessed) {
                long renewed = Math.min(deadline(script.access(), found.deadline), found.limit);
                entries.put(key, new Entry(old, renewed, found.limit));
                if (used) {
                    limits.used(key);
                }
            }
        }

        private void store() {
            Entry entry = newEntry();
            if (old != null || entry.deadline > now) {
                entries.put(key, entry);
                puts += effect == Effect.WRITE ? 1 : 0;
                announce(old == null ? "CREATED" : "UPDATED", value);
                if (old == null) {
                    enter();
                }
                if (entry.deadline > now) {
                    makeRoom();
                }
            }
        }

        private void enter() {
            limits.inserted(key);
            if (limits.isBypassing()) {
                entries.remove(key);
                calls.add(new Call(Call.EVICTED, key, value, null));
            }
        }

        private Entry newEntry() {
            if (lifetime != null) {
                return new Entry(value, now + lifetime, now + lifetime);
            } else if (old == null) {
                return new Entry(value, deadline(script.creation(), NEVER), NEVER);
            }
            long deadline = deadline(script.update(), features.expiry() ? -1 : NEVER);
            return deadline < 0 ? new Entry(value, found.deadline, found.limit) : new Entry(value, deadline, NEVER);
        }

        private void announce(String event, int eventValue) {
            tell(event, key, eventValue, old);
            if (features.listeners() && (script.fails(Role.LISTENER, key) || script.fails(Role.FILTER, key))) {
                pendingFailure = new CacheEntryListenerException(new Script.Failure());
            }
        }
    }
}
