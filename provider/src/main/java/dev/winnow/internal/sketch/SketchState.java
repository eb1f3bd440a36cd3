package dev.winnow.internal.sketch;

/**
 * A sketch and its aging state, apart from any policy.
 *
 * @param items how many items it was sized for
 * @param windowShare the adaptive policy's window as a share of the cache, or 0 from another policy
 */
public record SketchState(CountMinSketch counts, long items, long usesSinceAging, double windowShare) {}
