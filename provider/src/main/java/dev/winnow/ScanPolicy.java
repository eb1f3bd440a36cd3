package dev.winnow;

/** Decides which entry leaves a full {@linkplain WinnowCache#scan scan region}. */
public enum ScanPolicy {
    /** The most recently used, so that most of a repeated scan's first pass stays for the next. */
    MRU,

    /** The most often used, for items that are read a fixed number of times. */
    MFU,

    /** The oldest, for a single pass that looks back only a short way. */
    RING,

    /** Keeps nothing new, whatever the size. */
    BYPASS
}
