package dev.winnow.faults;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A program whose very first use of each operation meets a real error. A class whose initializer fails, be it Winnow's or
 * the JDK's, stays unusable for the life of the JVM.
 */
final class ColdStart {
    private static final int STRIDE_FRAMES = 4;

    private ColdStart() {}

    /** Takes the name of a {@link Fault}, and then those of the setups. */
    public static void main(String[] arguments) {
        ChildJvm.report(
                () -> run(Fault.valueOf(arguments[0]), List.of(arguments).subList(1, arguments.length)));
    }

    private static String run(Fault fault, List<String> setups) {
        Findings findings = new Findings();
        Ballast ballast = new Ballast();
        Consumer<Runnable> striker = fault == Fault.STACK_OVERFLOW
                ? call -> StackEnd.runUntilItFits(STRIDE_FRAMES, call)
                : call -> runUntilItFits(ballast, call);
        Watchdog.onHang = ballast::releaseAll;
        striker.accept(() -> {}); // the harness's own classes are not on trial
        List<Subject> subjects = new ArrayList<>();
        setups.forEach(name -> subjects.add(new Subject(Setup.valueOf(name))));
        for (Subject subject : subjects) {
            for (Operation operation : Operation.values()) {
                if (!findings.attempt(() -> subject.setup + " " + operation, watchdog -> {
                    watchdog.enter("the first use");
                    perform(operation, subject, striker);
                })) {
                    return findings.conclude(); // the rest would only meet the same damage
                }
            }
        }
        for (Subject subject : subjects) {
            findings.attempt(subject.setup::name, watchdog -> Wholeness.check(subject, watchdog));
        }
        return findings.conclude();
    }

    /** Strikes the steps that do something for the first time. Filling the heap is too slow to do for each. */
    private static void perform(Operation operation, Subject subject, Consumer<Runnable> striker) {
        for (int step = 0; step < operation.steps; step++) {
            Runnable call = operation.prepare(subject, step).call();
            if (step == 0 || step == Setup.CAPACITY || operation == Operation.SET_POLICY) {
                striker.accept(call);
            } else {
                call.run();
            }
        }
        subject.endScan();
    }

    /** Runs a call on a full heap, and again with more and more room. */
    private static void runUntilItFits(Ballast ballast, Runnable call) {
        long heap = Runtime.getRuntime().maxMemory();
        try {
            ballast.fill();
            for (long room = 256; room < heap; room *= 2) {
                try {
                    call.run();
                    return;
                } catch (RuntimeException | VirtualMachineError e) {
                    ballast.release(room);
                }
            }
        } finally {
            ballast.releaseAll();
        }
        call.run();
    }
}
