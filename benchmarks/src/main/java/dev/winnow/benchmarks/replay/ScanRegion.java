package dev.winnow.benchmarks.replay;

import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;

/** The arguments of a scan, with a size that may depend on the cache's. */
record ScanRegion(ScanPolicy policy, Size size, String decay, String admission) {
    static final String OFF = "off";

    boolean decaysEachPass() {
        return decay.equals("pass");
    }

    Scan open(WinnowCache<?, ?> cache, long capacity) {
        return cache.scan(policy, size.within(capacity), decay, admission);
    }
}
