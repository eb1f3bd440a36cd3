package dev.winnow.internal.cache;

import dev.winnow.internal.stats.LoadMonitor;
import dev.winnow.internal.stats.LoadMonitor.Outcomes;
import dev.winnow.internal.stats.LoadMonitor.Reading;
import dev.winnow.internal.time.Expiration;
import dev.winnow.internal.time.Ticker;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongSupplier;

/**
 * A sliding window of one minute over a cache's loads: the difference between two samples of running totals. One thread at a
 * time may use it.
 *
 * <p>No policy can spare an empty cache its loads, so the rate leaves out two kinds. One is a load for each entry by which the
 * cache grew, however long it takes to fill and however often it is cleared. The other is the minute from the first load, in
 * which callers race to load the same keys and the policy knows nothing yet.
 */
final class LoadWindow {
    private static final long LENGTH = Duration.ofMinutes(1).toNanos();

    /**
     * @param rated the loads that count toward the rate
     * @param seconds the time in which those began
     * @param outcomes of the loads that ended in that time, or of the latest ones if they were few
     * @param overdue the loads that are slow already and still running
     */
    record Figures(long rated, double seconds, Outcomes outcomes, long overdue) {}

    private record Sample(long time, Reading reading, long size, long rated) {}

    private final LoadMonitor monitor;
    private final LongSupplier size;
    private final Ticker ticker;

    /** The samples after the {@link #baseline}, oldest first. */
    private final Deque<Sample> samples = new ArrayDeque<>();

    /** The newest sample that is as old as the window is long, or else the first. */
    private Sample baseline;

    private long warmAt = Expiration.NEVER;

    LoadWindow(LoadMonitor monitor, LongSupplier size, Ticker ticker) {
        this.monitor = monitor;
        this.size = size;
        this.ticker = ticker;
        this.baseline = new Sample(ticker.now(), monitor.read(), size.getAsLong(), 0);
    }

    /** Moves the window up to the present. */
    Figures advance() {
        Sample present = sampleAfter(samples.isEmpty() ? baseline : samples.getLast());
        samples.addLast(present);
        while (present.time - samples.getFirst().time >= LENGTH) {
            baseline = samples.removeFirst();
        }
        Outcomes recent = present.reading.all().minus(baseline.reading.all());
        return new Figures(
                present.rated - baseline.rated,
                Math.max(LENGTH, present.time - baseline.time) / 1e9,
                recent.loads() < LoadMonitor.LATEST ? present.reading.latest() : recent,
                present.reading.overdue());
    }

    private Sample sampleAfter(Sample previous) {
        long now = ticker.now();
        Reading reading = monitor.read();
        long entries = size.getAsLong();
        if (warmAt == Expiration.NEVER && reading.started() > 0) {
            warmAt = Expiration.after(now, LENGTH);
        }
        long loads = reading.started() - previous.reading.started();
        long growth = Math.max(0, entries - previous.size);
        return new Sample(now, reading, entries, previous.time < warmAt ? 0 : previous.rated + loads - growth);
    }
}
