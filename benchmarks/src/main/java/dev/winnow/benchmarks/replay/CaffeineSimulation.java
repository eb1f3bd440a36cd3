package dev.winnow.benchmarks.replay;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** W-TinyLFU, by running Caffeine itself with its maintenance on the calling thread. */
final class CaffeineSimulation implements Simulation {
    private final Map<Key, Boolean> cache;
    private final Trace trace;

    CaffeineSimulation(Trace trace, int capacity) {
        this.cache = Caffeine.newBuilder()
                .maximumSize(capacity)
                .executor(Runnable::run)
                .<Key, Boolean>build()
                .asMap();
        this.trace = trace;
    }

    @Override
    public boolean access(int number) {
        Key key = new Key(number, trace.hashOf(number));
        if (cache.get(key) != null) {
            return true;
        }
        cache.put(key, true);
        return false;
    }

    /** Comparable, as a {@code Long} or {@code String} is, so that the map stays quick when hash codes collide. */
    private record Key(int number, int hash) implements Comparable<Key> {
        @Override
        public boolean equals(@Nullable Object object) {
            return object instanceof Key other && number == other.number;
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public int compareTo(Key other) {
            return Integer.compare(number, other.number);
        }
    }
}
