package dev.winnow.faults;

import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;

/** A program that calls caches near the real end of the stack, once their classes are initialized. */
final class DeepCalls {
    private static final int MAX_FRAMES = 2_000;
    private static final int FITS_IN_A_ROW = 3;

    private final Findings findings = new Findings();
    private final Random random = new Random(Long.getLong("faults.seed", 1));

    private DeepCalls() {}

    /** Takes the number of setups to try with each operation, and the distance in frames between depths. */
    public static void main(String[] arguments) {
        ChildJvm.report(() -> new DeepCalls().run(Integer.parseInt(arguments[0]), Integer.parseInt(arguments[1])));
    }

    private String run(int setupsPerOperation, int stride) {
        Setup[] setups = Setup.values();
        int next = 0;
        for (Operation operation : Operation.values()) {
            for (int i = 0; i < setupsPerOperation; i++) {
                Setup setup = setups[next++ % setups.length];
                callAtEachDepth(new Experiment(setup, operation, random.nextInt(operation.steps)), stride);
            }
        }
        for (Setup setup : setups) {
            for (int i = 0; i < setupsPerOperation; i++) {
                recurse(setup, false);
                recurse(setup, true);
            }
        }
        return findings.conclude();
    }

    private void callAtEachDepth(Experiment experiment, int stride) {
        int fits = 0;
        for (int frames = random.nextInt(stride); fits < FITS_IN_A_ROW && frames < MAX_FRAMES; frames += stride) {
            int depth = frames;
            AtomicBoolean overflowed = new AtomicBoolean();
            boolean whole = findings.attempt(
                    () -> experiment + ", " + depth + " frames from the end",
                    watchdog -> overflowed.set(
                            experiment.run(Fault.STACK_OVERFLOW, call -> StackEnd.runAt(depth, call), watchdog)));
            if (!whole) {
                return;
            }
            fits = overflowed.get() ? 0 : fits + 1;
        }
    }

    /** @param inLoader whether each level runs inside the loader of the one before, and so holds its key */
    private void recurse(Setup setup, boolean inLoader) {
        int room = 100 + random.nextInt(100); // too little for the loaders to run out of keys
        findings.attempt(() -> setup + ", a runaway recursion" + (inLoader ? " of loaders" : ""), watchdog -> {
            Subject subject = new Subject(setup);
            useAndRecurse(subject, inLoader, 0, 3); // initializes classes
            subject.cache.clear();
            watchdog.enter("the recursion");
            try {
                StackEnd.runAt(room, () -> useAndRecurse(subject, inLoader, 0, Integer.MAX_VALUE));
            } catch (RuntimeException | StackOverflowError e) {
                if (!Fault.STACK_OVERFLOW.caused(e)) {
                    throw e;
                }
            }
            Wholeness.check(subject, watchdog);
        });
    }

    private static void useAndRecurse(Subject subject, boolean inLoader, int level, int levels) {
        if (level == levels) {
            return;
        }
        String key = subject.keys.get(level % subject.keys.size());
        var value = subject.database.rows.get(key);
        if (inLoader) {
            subject.cache.get(key, absent -> {
                useAndRecurse(subject, true, level + 1, levels);
                return value;
            });
        } else {
            subject.cache.put(key, value);
            subject.cache.get(key);
            useAndRecurse(subject, false, level + 1, levels);
        }
    }
}
