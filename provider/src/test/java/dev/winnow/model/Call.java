package dev.winnow.model;

/** One call of a loader, writer or listener, for one key. */
record Call(String name, int key, Integer value, Integer oldValue) {
    static final String EVICTED = "EVICTED";
    static final String EXPIRED = "EXPIRED";
}
