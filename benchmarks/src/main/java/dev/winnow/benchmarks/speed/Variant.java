package dev.winnow.benchmarks.speed;

/** The features that a cache under test has turned on, and what it holds. Lifetimes are an hour. */
public enum Variant {
    /** By reference, with nothing but a size bound. */
    PLAIN(""),

    TTL_AND_STATISTICS("TTL and statistics"),

    /** Expiry after access. */
    TTI_AND_STATISTICS("TTI and statistics"),

    /**
     * As a program that knows only the standard would have it: untyped, with statistics and JCache's own
     * {@code CreatedExpiryPolicy}. The cache is half full, and no collection follows the filling.
     */
    EXPIRY_POLICY("expiry policy and statistics, half full"),

    COPIED_RECORD("a record by value"),
    COPIED_BEAN("a bean by value"),
    COPIED_BYTES("256 bytes by value");

    final String label;

    Variant(String label) {
        this.label = label;
    }

    boolean isByValue() {
        return this == COPIED_RECORD || this == COPIED_BEAN || this == COPIED_BYTES;
    }

    boolean hasStatistics() {
        return this != PLAIN && !isByValue();
    }

    Object value(int number) {
        return switch (this) {
            case COPIED_RECORD -> Values.price(number);
            case COPIED_BEAN -> new Values.Order(number);
            case COPIED_BYTES -> new byte[256];
            default -> "value";
        };
    }
}
