package dev.winnow.testing;

import java.util.function.Consumer;

/** Ways for a callback to fail. */
public final class Faults {
    private Faults() {}

    /** Throws anything, as code in a language without checked exceptions can. */
    @SuppressWarnings({"unchecked", "DoNotCallSuggester"})
    public static <X extends Throwable> void raise(Throwable thrown) throws X {
        throw (X) thrown;
    }

    /** A hook that fails for one key. */
    public static Consumer<String> failingFor(String failingKey) {
        return key -> {
            if (key.equals(failingKey)) {
                throw new IllegalStateException("Failed for " + key);
            }
        };
    }
}
