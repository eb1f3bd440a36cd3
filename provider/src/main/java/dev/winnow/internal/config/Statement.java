package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;

/**
 * A key and a value as a user gave them.
 *
 * @param source where to find them, in words that can follow "in"
 */
record Statement(String source, String key, Object value) {
    /** Returns the whole message for a mistake in this statement. */
    String complaint(String problem) {
        return "Invalid setting " + this + ". " + problem;
    }

    /** Logs that this statement, though it stops nothing from starting, probably does not do what its writer meant. */
    void warn(String doubt) {
        System.getLogger("dev.winnow").log(System.Logger.Level.WARNING, "Check " + this + ". " + doubt);
    }

    @Override
    public String toString() {
        return Text.quote(key) + " = " + Text.quote(value.toString()) + " in " + source;
    }
}
