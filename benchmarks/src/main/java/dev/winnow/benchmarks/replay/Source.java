package dev.winnow.benchmarks.replay;

import java.util.List;

/** A public trace, and the sizes in entries that tell policies apart on it. */
enum Source {
    ORM_BUSY("orm-busy", 625, 2_500, 10_000),
    SPRITE("sprite", 250, 500, 1_000),
    LOOP("loop", 250, 500, 750),
    CS("cs", 300, 600, 1_000),
    GLI("gli", 500, 1_000, 1_500),
    P6("p6", 100_000, 300_000),
    P6_SIZED("p6-sized", 500, 2_500, 10_000),
    WEB07("web07", 500, 2_000, 5_000),
    MULTI1("multi1", 500, 1_000, 1_500),
    TWO_POOLS("2_pools", 100, 500, 2_000);

    /** No constant of the adaptive policy may be chosen by these. */
    static final List<Source> HELD_OUT = List.of(WEB07, MULTI1, TWO_POOLS);

    static final List<Source> LOOPS = List.of(LOOP, CS, GLI);

    private final String label;

    @SuppressWarnings("ImmutableEnumChecker") // made by List.of
    private final List<Integer> sizes;

    Source(String label, Integer... sizes) {
        this.label = label;
        this.sizes = List.of(sizes);
    }

    List<Integer> sizes() {
        return sizes;
    }

    @Override
    public String toString() {
        return label;
    }
}
