package dev.winnow.internal.store;

import java.util.ArrayList;
import java.util.List;
import org.jetbrains.lincheck.Lincheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lincheck switches between a reader and the insertion that doubles a table, at every point where it could matter. */
@Tag("lincheck")
class DoublingTest {
    private static final int INTERLEAVINGS = 300 * Integer.getInteger("lincheck.effort", 1);

    /** As many as the first buckets take. */
    private static final int KEYS = 12;

    @Test
    void aReaderFindsEveryKeyAndAWalkShowsEachOnce() {
        Lincheck.runConcurrentTest(INTERLEAVINGS, () -> {
            Table<Integer> table = new Table<>();
            for (int key = 0; key < KEYS; key++) {
                table.link(new Node<>(key, hashOf(key)), null);
            }
            Thread writer = new Thread(() -> table.link(new Node<>(KEYS, hashOf(KEYS)), null));
            writer.start();

            for (int key = KEYS - 4; key < KEYS; key++) {
                require(table.get(key, hashOf(key)) != null, "a key was missed");
            }
            List<Integer> walked = new ArrayList<>();
            table.nodes().forEachRemaining(node -> walked.add(node.key()));
            walked.remove(Integer.valueOf(KEYS));
            require(walked.size() == KEYS, "the walk missed or repeated a key");
            join(writer);
        });
    }

    /** The ranks fill the first two buckets, and alternate between the halves of each. */
    private static int hashOf(int key) {
        int inverseOfTheTablesMultiplier = 0x144CBC89;
        return (((key % 4) << 27) + key) * inverseOfTheTablesMultiplier;
    }

    /** An assertion library would add thousands of points to switch at. */
    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }

    private static void join(Thread thread) {
        try {
            thread.join();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
