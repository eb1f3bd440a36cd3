package dev.winnow.benchmarks.replay;

import org.jspecify.annotations.Nullable;

/**
 * A trace's key as a real cache sees it. It is comparable, as a {@code Long} or {@code String} is, so that a map stays
 * quick when hash codes collide.
 */
record Key(int number, int hash) implements Comparable<Key> {
    static Key of(Trace trace, int number) {
        return new Key(number, trace.hashOf(number));
    }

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
