package dev.winnow.internal.jcache;

import java.util.function.Consumer;

/** Ways for a callback to fail. */
final class Faults {
    private Faults() {}

    /** Throws anything, as code in a language without checked exceptions can. */
    @SuppressWarnings({"unchecked", "DoNotCallSuggester"})
    static <X extends Throwable> void raise(Throwable thrown) throws X {
        throw (X) thrown;
    }

    /** A hook that fails for one key. */
    static Consumer<String> failingFor(String failingKey) {
        return key -> {
            if (key.equals(failingKey)) {
                throw new IllegalStateException("Failed for " + key);
            }
        };
    }
}
