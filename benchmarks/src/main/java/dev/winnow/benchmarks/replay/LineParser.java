package dev.winnow.benchmarks.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the requests in the lines of one format. */
interface LineParser {
    /**
     * Reads a line that is not blank.
     *
     * @return null if the line should have a key but has none
     */
    @Nullable
    Requests parse(String line);

    /** What a line should hold, as a sentence for a user whose lines do not. */
    String expectation();

    /**
     * What one line asks for.
     *
     * @param size the size of each key as the log spells it; empty if it gives none
     */
    record Requests(List<String> keys, String size) {
        /** For a sound line that is no request, such as a write. */
        static final Requests NONE = new Requests(List.of(), "");

        /** Null if the key is missing or empty. */
        static @Nullable Requests of(@Nullable String key, @Nullable String size) {
            String trimmed = key == null ? "" : LogText.trim(key);
            return trimmed.isEmpty() ? null : new Requests(List.of(trimmed), size == null ? "" : LogText.trim(size));
        }
    }
}
