package dev.winnow.internal.stats;

/** The operations whose average time a cache measures. */
public enum Timed {
    GET,
    PUT,
    REMOVE
}
