package dev.winnow.internal.cache;

import java.util.List;

/**
 * Initializes, before any cache is used, the classes that an operation might otherwise be the first to need. If the JVM runs
 * out of stack or heap in a class's initializer, that class is unusable for good.
 */
final class Preloading {
    /** Those that have an initializer. They go by name, as most are private to their packages. */
    static final List<String> CLASSES = List.of("dev.winnow.EvictionListener$Cause");

    private static volatile boolean done;

    private Preloading() {}

    static void run() {
        if (!done) {
            CLASSES.forEach(Preloading::initialize);
            done = true;
        }
    }

    private static void initialize(String name) {
        try {
            Class.forName(name);
        } catch (ClassNotFoundException renamed) {
            // A tool has rewritten the jar. The class will be initialized on first use.
        }
    }
}
