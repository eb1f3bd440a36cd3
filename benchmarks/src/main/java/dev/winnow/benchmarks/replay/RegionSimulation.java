package dev.winnow.benchmarks.replay;

import dev.winnow.Scan;
import java.util.BitSet;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A real cache that is asked for some keys inside a scan, and for the rest outside it.
 *
 * <p>A scan covers all that its thread does, so one is opened for each unbroken run of the region's requests. That will not
 * do if the region decays at each pass, since every opening counts as one. Such a scan stays open for the whole pass, on a
 * thread of its own, as a batch job's does.
 */
final class RegionSimulation implements Simulation {
    private final WinnowSimulation cache;
    private final ScanRegion region;
    private final KeyGroups groups;
    private final Trace trace;
    private final long capacity;
    private final BitSet passStarts;
    private final @Nullable ScanThread thread;

    /** By request. A run is replayed as a whole when its first request comes. */
    private final BitSet hits = new BitSet();

    private @Nullable Scan scan;
    private int now;
    private int endOfRun;

    RegionSimulation(WinnowSimulation cache, ScanRegion region, KeyGroups groups, Trace trace, long capacity) {
        this.cache = cache;
        this.region = region;
        this.groups = groups;
        this.trace = trace;
        this.capacity = capacity;
        this.passStarts = groups.passStarts(trace);
        this.thread = region.decaysEachPass() ? new ScanThread() : null;
    }

    @Override
    public boolean access(int key) {
        int request = now++;
        if (!groups.isScanned(key)) {
            return cache.access(key);
        }
        if (request >= endOfRun) {
            if (thread == null) {
                replayRun(request);
                closeScan();
            } else {
                thread.run(() -> replayRun(request));
            }
        }
        return hits.get(request);
    }

    private void replayRun(int start) {
        for (endOfRun = start; endOfRun < trace.requests() && groups.isScanned(trace.keyAt(endOfRun)); endOfRun++) {
            if (scan == null || passStarts.get(endOfRun)) {
                closeScan();
                scan = region.open(cache.cache(), capacity);
            }
            hits.set(endOfRun, cache.access(trace.keyAt(endOfRun)));
        }
    }

    private void closeScan() {
        if (scan != null) {
            scan.close();
            scan = null;
        }
    }

    @Override
    public Map<String, SortedMap<Long, Long>> victims() {
        return cache.victims();
    }

    @Override
    public void close() {
        if (thread != null) {
            thread.close();
        }
        closeScan();
        cache.close();
    }
}
