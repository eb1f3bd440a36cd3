package dev.winnow.benchmarks.replay;

/** The hit ratios of one replay. */
final class Score {
    /** What a hit ratio is taken over. */
    enum Measure {
        REQUESTS("requests"),
        BYTES("bytes"),
        WRITTEN("reads of written keys");

        private final String label;

        Measure(String label) {
            this.label = label;
        }

        @Override
        public String toString() {
            return label;
        }
    }

    private final Ratio requests = new Ratio();
    private final Ratio bytes = new Ratio();
    private final Ratio written = new Ratio();

    void count(boolean hit, int weight, boolean isWritten) {
        requests.add(hit, 1);
        bytes.add(hit, weight);
        written.add(hit, isWritten ? 1 : 0);
    }

    double percent(Measure measure) {
        Ratio ratio = switch (measure) {
            case REQUESTS -> requests;
            case BYTES -> bytes;
            case WRITTEN -> written;
        };
        return 100.0 * ratio.hits / Math.max(1, ratio.total);
    }

    private static final class Ratio {
        long hits;
        long total;

        void add(boolean hit, int amount) {
            hits += hit ? amount : 0;
            total += amount;
        }
    }
}
