package dev.winnow.examples.migration;

import dev.winnow.examples.migration.hibernate.Ledger;
import dev.winnow.examples.migration.hibernate.Price;
import jakarta.persistence.EntityManager;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.hibernate.SessionFactory;

/**
 * Times {@code EntityManager.find} of cached rows on Winnow, with no settings, and on Ehcache. The two take turns in one JVM,
 * and the first half of the rounds is warm-up. The optional argument is the number of rounds.
 */
public final class FindBenchmark {
    private static final String PROVIDER = "hibernate.javax.cache.provider";
    private static final int ROWS = 1000;
    private static final long ROUND_NANOS = 50_000_000;

    private FindBenchmark() {}

    public static void main(String[] args) {
        int rounds = args.length == 0 ? 200 : Integer.parseInt(args[0]);
        try (SessionFactory winnow = Ledger.open("winnow", Map.of(PROVIDER, "dev.winnow.WinnowCachingProvider"));
                SessionFactory ehcache = Ledger.open(
                        "ehcache",
                        Map.of(
                                PROVIDER,
                                "org.ehcache.jsr107.EhcacheCachingProvider",
                                "hibernate.javax.cache.uri",
                                "recipes/benchmark-ehcache.xml"))) {
            Ledger.stock(winnow, ROWS);
            Ledger.stock(ehcache, ROWS);
            double[] ours = new double[rounds];
            double[] theirs = new double[rounds];
            for (int round = 0; round < rounds; round++) {
                ours[round] = nanosPerFind(winnow);
                theirs[round] = nanosPerFind(ehcache);
            }
            System.out.printf(
                    "Median cached find: Winnow %.0f ns, Ehcache %.0f ns, ratio %.2f%n",
                    warmMedian(ours), warmMedian(theirs), warmMedian(ours) / warmMedian(theirs));
        }
    }

    /** A new entity manager for each pass, so that no find is answered by the first-level cache. */
    private static double nanosPerFind(SessionFactory sessions) {
        long start = System.nanoTime();
        long finds = 0;
        do {
            try (EntityManager entities = sessions.createEntityManager()) {
                for (int id = 0; id < ROWS; id++) {
                    Objects.requireNonNull(entities.find(Price.class, id));
                }
            }
            finds += ROWS;
        } while (System.nanoTime() - start < ROUND_NANOS);
        return (double) (System.nanoTime() - start) / finds;
    }

    private static double warmMedian(double[] rounds) {
        double[] warm = Arrays.copyOfRange(rounds, rounds.length / 2, rounds.length);
        Arrays.sort(warm);
        return warm[warm.length / 2];
    }
}
