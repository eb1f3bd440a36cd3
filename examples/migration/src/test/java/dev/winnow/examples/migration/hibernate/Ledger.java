package dev.winnow.examples.migration.hibernate;

import dev.winnow.examples.migration.Probe;
import java.util.Map;
import java.util.stream.IntStream;
import org.hibernate.CacheMode;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.stat.Statistics;

/** Plain Hibernate, which finds whichever JCache provider is on the class path. */
public final class Ledger {
    private Ledger() {}

    public static void main(String[] args) throws InterruptedException {
        try (SessionFactory sessions = open(
                "ledger",
                Map.of(
                        "hibernate.javax.cache.uri", "recipes/hibernate-ehcache.xml",
                        "hibernate.generate_statistics", "true"))) {
            Statistics statistics = sessions.getStatistics();
            probe(sessions, () -> {
                Probe.print("hit", statistics.getSecondLevelCacheHitCount());
                Probe.print("miss", statistics.getSecondLevelCacheMissCount());
            });
        }
    }

    public static SessionFactory open(String database, Map<String, ?> properties) {
        var configuration = new Configuration()
                .addAnnotatedClass(Price.class)
                .setProperty("jakarta.persistence.jdbc.url", "jdbc:h2:mem:" + database)
                .setProperty("hibernate.hbm2ddl.auto", "create")
                .setProperty("hibernate.cache.region.factory_class", "jcache")
                .setProperty("hibernate.javax.cache.missing_cache_strategy", "create");
        configuration.getProperties().putAll(properties);
        return configuration.buildSessionFactory();
    }

    /** Adds rows with ids from 0, and leaves them out of the cache. */
    public static void stock(SessionFactory sessions, int rows) {
        sessions.inTransaction(session -> {
            session.setCacheMode(CacheMode.IGNORE);
            IntStream.range(0, rows).forEach(id -> session.persist(new Price(id)));
        });
    }

    public static void probe(SessionFactory sessions, Runnable meters) throws InterruptedException {
        stock(sessions, 30);
        Probe.run(
                id -> sessions.inSession(session -> session.find(Price.class, id)),
                sessions.getStatistics()::getPrepareStatementCount,
                id -> sessions.getCache().containsEntity(Price.class, id),
                meters);
    }
}
