package dev.winnow.benchmarks.replay;

import java.util.BitSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Divides one trace's keys between a scan region and the main policy. A trace keeps no text, so this is told of each
 * distinct key while the trace is built, in the order of their numbers.
 */
final class KeyGroups implements Consumer<String> {
    private final @Nullable Pattern pattern;
    private final BitSet scanned = new BitSet();
    private int keys;

    /** @param pattern is found somewhere in each key of the region; null if there is no region */
    KeyGroups(@Nullable Pattern pattern) {
        this.pattern = pattern;
    }

    @Override
    public void accept(String key) {
        try {
            scanned.set(keys++, pattern != null && pattern.matcher(key).find());
        } catch (StackOverflowError e) {
            throw new Refusal(
                    "--scan-keys recurses too deeply on the key %s. Repeat a class such as [ab]*, not a group such as (a|b)*."
                            .formatted(Text.quote(key)),
                    e);
        }
    }

    boolean isScanned(int key) {
        return scanned.get(key);
    }

    /** The requests that begin a pass: those with which the region's traffic comes to its first key from another. */
    BitSet passStarts(Trace trace) {
        BitSet starts = new BitSet();
        int first = scanned.nextSetBit(0);
        int previous = -1;
        for (int request = 0; request < trace.requests(); request++) {
            int key = trace.keyAt(request);
            if (isScanned(key)) {
                starts.set(request, key == first && previous != first);
                previous = key;
            }
        }
        return starts;
    }

    /** Lets the user see whether the pattern did what they meant. */
    String describe(Trace trace) {
        if (scanned.isEmpty()) {
            return "--scan-keys matches no key, so the regions stay empty.";
        }
        int passes = passStarts(trace).cardinality();
        return "--scan-keys matches %s of %s keys, which are read in %s %s."
                .formatted(
                        Text.count(scanned.cardinality()),
                        Text.count(keys),
                        Text.count(passes),
                        passes == 1 ? "pass" : "passes");
    }
}
