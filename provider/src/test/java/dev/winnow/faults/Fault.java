package dev.winnow.faults;

/** An error that the JVM can throw almost anywhere. */
enum Fault {
    /** Strikes where something is allocated. */
    OUT_OF_MEMORY,

    /** Strikes where something is called. */
    STACK_OVERFLOW;

    Error at(String point) {
        return this == OUT_OF_MEMORY ? new OutOfMemoryError(point) : new StackOverflowError(point);
    }

    boolean caused(Throwable thrown) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (this == OUT_OF_MEMORY ? cause instanceof OutOfMemoryError : cause instanceof StackOverflowError) {
                return true;
            }
        }
        return false;
    }
}
