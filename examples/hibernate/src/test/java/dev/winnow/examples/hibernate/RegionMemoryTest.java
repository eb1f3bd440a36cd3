package dev.winnow.examples.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.CacheStats;
import dev.winnow.WinnowCache;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import javax.cache.CacheManager;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.cfg.Configuration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fills a region under {@code maximum-memory}, and asks the collector how much the heap has grown. */
@Tag("deep")
class RegionMemoryTest {
    private static final long BOUND = 4 << 20;
    private static final int ROWS = 30_000;
    private static final int WARM_UP_ROWS = 1_000;
    private static final int PAGE = 20;

    private final Logger logger = Logger.getLogger("dev.winnow");
    private final List<String> logged = new CopyOnWriteArrayList<>();
    private final Handler handler = new Handler() {
        @Override
        public void publish(LogRecord line) {
            logged.add(line.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    /** Its associations are lazy, so that touching either would send a query. */
    @Entity(name = "Part")
    @Cache(region = "entities", usage = CacheConcurrencyStrategy.READ_WRITE)
    @SuppressWarnings("NullAway.Init") // Hibernate sets the fields
    static class Part {
        @Id
        long id;

        /** These two are computed for each read, as H2 in memory would share a stored object with the cache. */
        @ColumnTransformer(read = "concat(name, '!')")
        String name;

        @ColumnTransformer(read = "price + 1")
        BigDecimal price;

        LocalDate added;

        @ManyToOne(fetch = FetchType.LAZY)
        Part whole;

        @OneToMany(mappedBy = "whole")
        @Cache(region = "collections", usage = CacheConcurrencyStrategy.READ_WRITE)
        List<Part> parts = new ArrayList<>();
    }

    @BeforeEach
    void listen() {
        logger.addHandler(handler);
    }

    @AfterEach
    void stopListening() {
        logger.removeHandler(handler);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            entities                     | false | from Part p
            collections                  | false | from Part p left join fetch p.parts
            default-query-results-region | true  | from Part p
            """)
    void aRegionKeepsAboutItsBoundWithNoQueryOrWarning(String region, boolean cacheable, String query) {
        CacheManager manager = Libraries.manager(Map.of(
                "winnow.caches." + region + ".maximum-memory", BOUND + "B", "winnow.default.statistics", "true"));
        try (SessionFactory sessions = open(manager)) {
            read(sessions, query, cacheable, WARM_UP_ROWS);
            sessions.getCache().evictAllRegions();
            sessions.getStatistics().clear();
            long empty = liveHeap();

            read(sessions, query, cacheable, ROWS);

            double kept = (double) (liveHeap() - empty) / BOUND;
            CacheStats stats =
                    manager.getCache(region).unwrap(WinnowCache.class).stats();
            System.out.printf(Locale.ROOT, "%s: %,d entries keep %.3f of the bound%n", region, stats.size(), kept);
            assertThat(logged).isEmpty();
            assertThat(sessions.getStatistics().getPrepareStatementCount()).isEqualTo(ROWS / PAGE);
            assertThat(stats.evictions()).isPositive();
            assertThat(kept).isBetween(0.85, 1.1);
        }
    }

    private static SessionFactory open(CacheManager manager) {
        var configuration = new Configuration()
                .addAnnotatedClass(Part.class)
                .setProperty("jakarta.persistence.jdbc.url", "jdbc:h2:mem:parts");
        configuration.getProperties().put("hibernate.javax.cache.cache_manager", manager);
        SessionFactory sessions = configuration.buildSessionFactory();
        sessions.inTransaction(session -> session.createNativeMutationQuery("""
                insert into Part (id, name, price, added, whole_id)
                select x, concat('part ', x, repeat('.', mod(x, 100))), x / 7.0, dateadd(day, x, date '2000-01-01'), x / 3
                from system_range(0, :last) as numbers(x)""")
                .setParameter("last", ROWS - 1)
                .executeUpdate());
        return sessions;
    }

    private static void read(SessionFactory sessions, String query, boolean cacheable, int rows) {
        for (long first = 0; first < rows; first += PAGE) {
            long from = first;
            sessions.inSession(
                    session -> session.createSelectionQuery(query + " where p.id between :first and :last", Part.class)
                            .setParameter("first", from)
                            .setParameter("last", from + PAGE - 1)
                            .setCacheable(cacheable)
                            .getResultList());
        }
    }

    /** The serial collector compacts fully only every fourth time. */
    private static long liveHeap() {
        return LongStream.range(0, 4)
                .map(collection -> {
                    System.gc();
                    return ManagementFactory.getMemoryMXBean()
                            .getHeapMemoryUsage()
                            .getUsed();
                })
                .min()
                .orElseThrow();
    }
}
