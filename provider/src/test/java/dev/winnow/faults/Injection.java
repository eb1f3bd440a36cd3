package dev.winnow.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.regex.Pattern;

/**
 * Injects one kind of fault at point after point. It works only inside a {@link RewritingLoader}.
 *
 * <p>The operations pass the same points many times over. A deep run strikes each allocation in every operation and every
 * setup that reaches it, at a pass chosen by the seed. Calls are many more, so it strikes each in only
 * {@code -Dfaults.repeats} of those. A plain run takes a sample of distinct points.
 *
 * <p>{@code -Dfaults.seed} changes the choice. {@code -Dfaults.only=<pattern>} strikes every pass in whose name, such as
 * {@code FBR RESIZE step 0 at Links.register:31}, the pattern is found.
 */
public final class Injection implements BiFunction<String, Boolean, String> {
    private static final boolean DEEP = Boolean.getBoolean("deep");
    private static final String ONLY = System.getProperty("faults.only");
    private static final long SEED = Long.getLong("faults.seed", 1);
    private static final int SAMPLED_OPERATIONS_PER_SETUP = 3;
    private static final int REPEATS = Integer.getInteger("faults.repeats", 3);
    private static final int SAMPLE = 100;

    private static final Set<Object> warmed = new HashSet<>();

    /** One pass of a point, with its index among those of the step. */
    private record Target(Experiment experiment, int index, String point) {
        @Override
        public String toString() {
            return experiment + " at " + point;
        }
    }

    /** Takes the name of a {@link Fault} and whether it is sticky, and returns a summary or throws. */
    @Override
    public String apply(String faultName, Boolean sticky) {
        Fault fault = Fault.valueOf(faultName);
        Random random = new Random(2 * SEED + (sticky ? 1 : 0));
        List<Target> targets = choose(fault, survey(fault, new Random(SEED)), random);
        Findings findings = new Findings();
        AtomicInteger missed = new AtomicInteger();
        for (Target target : targets) {
            AtomicReference<String> struck = new AtomicReference<>();
            findings.attempt(() -> describe(target, struck.get()), watchdog -> {
                FaultThread thread = FaultThread.current();
                target.experiment.run(
                        fault,
                        call -> {
                            try {
                                thread.inject(fault, target.index, sticky, call);
                            } finally {
                                struck.set(thread.struck());
                                missed.addAndGet(target.point.equals(thread.struck()) ? 0 : 1);
                            }
                        },
                        watchdog);
            });
        }
        String summary = findings.conclude();
        // A step can take another path than in the survey, as when a listener's worker is still running.
        Wholeness.require(missed.get() <= targets.size() / 10, "%s, but %s missed their point", summary, missed);
        long points = targets.stream().map(Target::point).distinct().count();
        return "%s at %d points; %s missed their point".formatted(summary, points, missed);
    }

    private static String describe(Target target, String struck) {
        return target.experiment + " at " + (struck == null ? target.point : struck);
    }

    private static List<Target> survey(Fault fault, Random random) {
        List<Target> targets = new ArrayList<>();
        Watchdog watchdog = new Watchdog();
        Watchdog.Damage damage = watchdog.watch(120_000, () -> {
            for (Setup setup : Setup.values()) {
                for (Operation operation : operations(random)) {
                    if (warmed.add(List.of(setup, operation))) {
                        trace(fault, setup, operation, new ArrayList<>()); // initializes classes
                    }
                    trace(fault, setup, operation, targets);
                }
            }
        });
        watchdog.close();
        if (damage != null) {
            throw new AssertionError("An operation fails with no fault", damage.cause());
        }
        return targets;
    }

    private static List<Operation> operations(Random random) {
        List<Operation> operations = new ArrayList<>(List.of(Operation.values()));
        if (DEEP || ONLY != null) {
            return operations;
        }
        Collections.shuffle(operations, random);
        return operations.subList(0, SAMPLED_OPERATIONS_PER_SETUP);
    }

    private static void trace(Fault fault, Setup setup, Operation operation, List<Target> targets) {
        Subject subject = new Subject(setup);
        subject.fill(operation.entries);
        for (int step = 0; step < operation.steps; step++) {
            Experiment experiment = new Experiment(setup, operation, step);
            List<String> points = FaultThread.current()
                    .trace(fault, operation.prepare(subject, step).call());
            for (int index = 0; index < points.size(); index++) {
                targets.add(new Target(experiment, index, points.get(index)));
            }
        }
        subject.endScan();
        subject.close();
    }

    private static List<Target> choose(Fault fault, List<Target> all, Random random) {
        if (ONLY != null) {
            var wanted = Pattern.compile(ONLY).asPredicate();
            return all.stream().filter(target -> wanted.test(target.toString())).toList();
        }
        Collections.shuffle(all, random);
        Set<Object> covered = new HashSet<>();
        List<Target> chosen = new ArrayList<>();
        Map<String, Integer> strikes = new HashMap<>();
        int most = !DEEP ? 1 : fault == Fault.STACK_OVERFLOW ? REPEATS : Integer.MAX_VALUE;
        for (Target target : all) {
            boolean newInOperation = covered.add(List.of(target.experiment.operation, target.point));
            boolean newInSetup = covered.add(List.of(target.experiment.setup, target.point));
            if ((newInOperation || newInSetup) && strikes.merge(target.point, 1, Integer::sum) <= most) {
                chosen.add(target);
            }
        }
        Collections.shuffle(chosen, random); // or the commonest points would come first
        return DEEP ? chosen : chosen.subList(0, Math.min(SAMPLE, chosen.size()));
    }
}
