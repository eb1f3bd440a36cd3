package dev.winnow.internal.config;

import java.util.Comparator;

/**
 * The caches that a key speaks of.
 *
 * @param name the whole name of a cache, or the prefix of a wildcard without its star
 */
public record Scope(Kind kind, String name) {
    static final Scope DEFAULT = new Scope(Kind.DEFAULT, "");

    static final Comparator<Scope> NARROWEST_FIRST =
            Comparator.comparing(Scope::kind).thenComparingInt(scope -> -scope.name.length());

    /** From narrow to wide. */
    enum Kind {
        EXACT,
        WILDCARD,
        DEFAULT
    }

    static Scope exactly(String cacheName) {
        return new Scope(Kind.EXACT, cacheName);
    }

    /** Reads a cache's name, or a prefix followed by a star. */
    static Scope parse(String pattern) {
        int star = pattern.indexOf('*');
        if (star < 0) {
            return exactly(pattern);
        }
        if (star < pattern.length() - 1) {
            throw new IllegalArgumentException("A * is allowed only at the end of a name.");
        }
        return new Scope(Kind.WILDCARD, pattern.substring(0, star));
    }

    boolean isExact() {
        return kind == Kind.EXACT;
    }

    boolean isDefault() {
        return kind == Kind.DEFAULT;
    }

    /** Whether every cache of the other scope is in this one. */
    boolean covers(Scope other) {
        return isExact() ? equals(other) : other.name.startsWith(name);
    }

    boolean overlaps(Scope other) {
        return covers(other) || other.covers(this);
    }
}
