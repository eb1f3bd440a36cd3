package dev.winnow.faults;

import static dev.winnow.faults.Wholeness.require;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import java.util.stream.IntStream;

/** A program that uses a large cache in a heap that other code fills. */
final class SmallHeap {
    private static final int ENTRIES = 400_000;
    private static final int ROUNDS = 6;

    private final Ballast ballast = new Ballast();
    private final WinnowCache<Integer, Boolean> cache;

    private SmallHeap(EvictionPolicy policy) {
        cache = new TestProvider()
                .manager()
                .createCache(
                        "large",
                        new WinnowConfiguration<Integer, Boolean>()
                                .setPolicy(policy)
                                .setMaximumSize(ENTRIES)
                                .setStoreByValue(false));
    }

    /** Takes a policy, and {@code grow} or the name of a whole-cache operation. */
    public static void main(String[] arguments) {
        ChildJvm.report(() -> {
            SmallHeap program = new SmallHeap(EvictionPolicy.valueOf(arguments[0]));
            return arguments[1].equals("grow") ? program.grow() : program.runOnWholeCache(arguments[1]);
        });
    }

    /** The room differs in each round, so that the error strikes now a node and now an array. */
    private String grow() {
        int next = 0;
        for (int round = 0; round < ROUNDS; round++) {
            for (int end = next + 2_000; next < end; next++) {
                cache.put(next, true);
            }
            ballast.fill();
            ballast.release((round + 1) * 100_000L);
            try {
                for (; next < ENTRIES; next++) {
                    cache.put(next, true);
                }
            } catch (OutOfMemoryError expected) {
                ballast.releaseAll();
            }
            require(next < ENTRIES, "the heap never ran out");
            cache.put(next++, true);
        }
        require(cache.size() == next, "entries are lost: %d of %d are left", cache.size(), next);
        require(IntStream.range(0, next).allMatch(cache::containsKey), "a key is not found");
        TestProvider.checkInvariants(cache);
        return "grew to " + next;
    }

    private String runOnWholeCache(String operation) {
        IntStream.range(0, ENTRIES).forEach(key -> cache.put(key, true));
        ballast.fillTo(0.75);
        try {
            switch (operation) {
                case "resize" -> cache.resize(1000);
                case "removeAll" -> cache.removeAll();
                case "clear" -> cache.clear();
                case "setPolicy" ->
                    cache.setPolicy(
                            cache.policy() == EvictionPolicy.FBR ? EvictionPolicy.ADAPTIVE : EvictionPolicy.FBR);
                case "close" -> cache.close();
                default -> throw new IllegalArgumentException(operation);
            }
        } finally {
            ballast.releaseAll();
        }
        if (operation.equals("close")) {
            require(cache.isClosed(), "the cache is open");
            return "closed";
        }
        long expected = operation.equals("resize") ? 1000 : operation.equals("setPolicy") ? ENTRIES : 0;
        require(cache.size() == expected, "the size is wrong: %d, not %d", cache.size(), expected);
        cache.resize(1000); // the check needs memory for each entry
        TestProvider.checkInvariants(cache);
        return "left " + expected;
    }
}
