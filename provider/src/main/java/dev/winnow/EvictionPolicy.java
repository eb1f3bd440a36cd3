package dev.winnow;

/** Decides which entry leaves a full cache. */
public enum EvictionPolicy {
    /**
     * The default. Keeps what is used often, gives new entries a section whose size follows the traffic, protects
     * writes that follow no miss, prefers light entries, and forgets old popularity. Its frequencies are estimates from 1 to 15.
     */
    ADAPTIVE,

    /** Evicts the least often used entry, and among equals the least recently used. Suits stable popularity. */
    FBR,

    /**
     * Evicts the most recently used entry. Suits a repeated scan that is larger than the cache. On skewed traffic it
     * throws out the hot keys.
     */
    MRU,

    /**
     * Evicts the most often used entry, and among equals the least recently used. Suits items that are read a fixed
     * number of times and then are dead. On skewed traffic it throws out the hot keys.
     */
    MFU,

    /** Evicts the least recently used entry. */
    LRU
}
