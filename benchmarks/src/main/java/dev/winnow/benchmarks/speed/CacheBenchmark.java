package dev.winnow.benchmarks.speed;

import dev.winnow.benchmarks.speed.Keys.Cursor;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Calls to a full cache. Reads and updates follow a Zipf distribution over exactly the keys that it holds. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up
public class CacheBenchmark {
    @Param
    public Contender contender;

    @Param("PLAIN")
    public Variant variant;

    @Param("65536")
    public int capacity;

    private Subject<? super Integer> cache;
    private Integer[] requests;
    private Object value;

    @Setup
    public void fill() {
        boolean standard = variant == Variant.EXPIRY_POLICY;
        cache = standard
                ? Subject.<Object>of(contender, Object.class, 2L * capacity, variant)
                : Subject.of(contender, Integer.class, capacity, variant);
        value = variant.value(0);
        Integer[] keys = Keys.distinct(capacity);
        // A young collection would put each key beside its entry, and a request would then find the entry half loaded.
        System.gc();
        for (int i = 0; i < capacity; i++) {
            cache.put().accept(keys[i], variant.value(i));
        }
        requests = Keys.zipf(keys);
        if (!standard) {
            System.gc(); // so that the entries have settled in the old generation, as in a running application
        }
    }

    @TearDown
    public void close() {
        cache.close().run();
    }

    @Benchmark
    public @Nullable Object read(Cursor cursor) {
        return cache.get().apply(cursor.next(requests));
    }

    /** Three reads to one update. */
    @Benchmark
    public @Nullable Object readAndUpdate(Cursor cursor) {
        Integer key = cursor.next(requests);
        if (cursor.isEveryFourth()) {
            cache.put().accept(key, value);
            return key;
        }
        return cache.get().apply(key);
    }

    /** One operation is a read of a key never seen before, and then its put. */
    @Benchmark
    public @Nullable Object missAndEvict(Cursor cursor) {
        Integer key = Keys.scatter(capacity + cursor.next());
        Object found = cache.get().apply(key);
        if (found == null) {
            cache.put().accept(key, value);
        }
        return found;
    }

    @Benchmark
    public @Nullable Object invoke(Cursor cursor) {
        return cache.invoke().apply(cursor.next(requests));
    }
}
