package dev.winnow.benchmarks.pauses;

/** The operations, in an order that lets most of them share one filling of the cache. */
enum Row {
    GROWTH("growth from empty", Kind.PLAIN, false),
    ITERATION("iteration", Kind.PLAIN, false),
    STATS("stats()", Kind.PLAIN, false),
    TO_FBR("setPolicy, adaptive to FBR", Kind.PLAIN, false),
    DECAY("decay under FBR", Kind.PLAIN, false),
    TO_LRU("setPolicy, FBR to LRU", Kind.PLAIN, false),
    TO_ADAPTIVE("setPolicy, LRU to adaptive", Kind.PLAIN, false),
    RESIZE("resize(1000)", Kind.PLAIN, true),
    REMOVE_ALL("removeAll()", Kind.PLAIN, true),
    CLEAR("clear()", Kind.PLAIN, true),
    EXPIRY("mass expiry", Kind.EXPIRING, true),
    SNAPSHOT("snapshot save", Kind.SAVED, false),
    CLOSE("close(), with a snapshot", Kind.SAVED, true);

    /** The settings that a row needs. */
    enum Kind {
        PLAIN,
        EXPIRING,
        SAVED
    }

    final String label;
    final Kind kind;
    final boolean empties;

    Row(String label, Kind kind, boolean empties) {
        this.label = label;
        this.kind = kind;
        this.empties = empties;
    }
}
