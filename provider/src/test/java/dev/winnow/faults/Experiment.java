package dev.winnow.faults;

import static dev.winnow.faults.Wholeness.require;
import static dev.winnow.testing.Box.box;

import dev.winnow.faults.Operation.Step;
import dev.winnow.testing.Box;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * One step of one operation, to be struck by errors. What the cache may hold afterwards is learnt from two twins, of which
 * one stops before the step and the other takes it unharmed.
 */
final class Experiment {
    final Setup setup;
    final Operation operation;

    private final int step;
    private Contents before;
    private Contents after;

    Experiment(Setup setup, Operation operation, int step) {
        this.setup = setup;
        this.operation = operation;
        this.step = step;
    }

    /**
     * Runs the step on a fresh cache, and throws if the cache is not whole afterwards.
     *
     * @param striker runs the step's call under the fault
     * @return whether the call failed
     */
    boolean run(Fault fault, Consumer<Runnable> striker, Watchdog watchdog) {
        if (after == null) {
            before = contentsOfTwin(false);
            after = contentsOfTwin(true);
        }
        Subject subject = new Subject(setup);
        Step struck = operation.advanceTo(subject, step);
        boolean failed = false;
        watchdog.enter("the operation");
        try {
            striker.accept(struck.call());
        } catch (RuntimeException | Error e) {
            if (!fault.caused(e)) {
                throw e;
            }
            failed = true;
        }
        watchdog.enter("the first look");
        subject.endScan();
        subject.cache.size(); // lets the store repair itself
        Contents now = Contents.of(subject);
        checkValues(subject, struck.touched(), now, failed);
        checkLosses(struck.touched(), now);
        if (fault == Fault.OUT_OF_MEMORY) {
            checkFrequencies(struck.touched(), now);
        }
        Wholeness.check(subject, watchdog);
        return failed;
    }

    @Override
    public String toString() {
        return setup + " " + operation + " step " + step;
    }

    private Contents contentsOfTwin(boolean takesStep) {
        Subject twin = new Subject(setup);
        Step last = operation.advanceTo(twin, step);
        if (takesStep) {
            last.call().run();
        }
        twin.endScan();
        Contents contents = Contents.of(twin);
        twin.close();
        return contents;
    }

    private void checkValues(Subject subject, List<String> touched, Contents now, boolean failed) {
        now.values().forEach((key, value) -> {
            Box old = before.values().get(key);
            Box intended = after.values().get(key);
            Box row = subject.database.rows.get(key);
            if (!touched.contains(key)) {
                require(value.equals(old), "an untouched key has changed: %s=%s, was %s", key, value, old);
            } else if (value.equals(old)) {
                require(
                        failed || intended == null || value.equals(intended),
                        "the call returned but left the old value: %s=%s",
                        key,
                        value);
            } else {
                require(
                        value.equals(box(Operation.WRITTEN)) || value.equals(row),
                        "a key has neither its old value nor its new one: %s=%s",
                        key,
                        value);
            }
            require(
                    setup != Setup.DATABASE || value.equals(row),
                    "the cache disagrees with the database: %s=%s, row %s",
                    key,
                    value,
                    row);
        });
    }

    /** A repaired policy may choose other victims, and may admit a newcomer that the twin refused, but no more may go. */
    private void checkLosses(List<String> touched, Contents now) {
        long evicted = before.values().keySet().stream()
                .filter(key -> !after.values().containsKey(key))
                .count();
        long admitted = now.values().keySet().stream()
                .filter(key ->
                        !before.values().containsKey(key) && !after.values().containsKey(key))
                .count();
        List<String> lost = before.values().keySet().stream()
                .filter(key -> !touched.contains(key) && !now.values().containsKey(key))
                .toList();
        long due = (evicted + admitted) * setup.maxWeight();
        require(lost.size() <= due, "untouched entries are lost: %s, with %d due for eviction", lost, due);
    }

    /** The twin's later frequency is right too, as the step may have halved the counts. */
    private void checkFrequencies(List<String> touched, Contents now) {
        now.frequencies().forEach((key, frequency) -> {
            Long old = before.frequencies().get(key);
            require(
                    old == null
                            || touched.contains(key)
                            || frequency.equals(old)
                            || Objects.equals(frequency, after.frequencies().get(key)),
                    "an untouched entry's frequency has changed: %s has %d, had %d",
                    key,
                    frequency,
                    old);
        });
    }
}
