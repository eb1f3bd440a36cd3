package dev.winnow.benchmarks.speed;

/** The features that a cache under test has turned on. */
public enum Variant {
    /** By reference, with nothing but a size bound. */
    PLAIN,

    /** By reference, with statistics, and entries that expire an hour after each write. */
    TTL_AND_STATISTICS,

    /** Copying each value, which is a list of four strings. */
    BY_VALUE
}
