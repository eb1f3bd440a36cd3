package dev.winnow.examples.hibernate;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** Books in a database, read through Hibernate's caches. The whole set-up is in the two properties files. */
public final class Library implements AutoCloseable {
    static final int BOOKS = 30;
    static final int LIST_PRICE = 20;

    final SessionFactory sessions;

    /** Opens a stocked library with empty caches. The overrides beat {@code hibernate.properties}. */
    Library(Map<String, ?> overrides) {
        var configuration = new Configuration().addAnnotatedClass(Book.class);
        configuration.getProperties().putAll(overrides);
        sessions = configuration.buildSessionFactory();
        sessions.inTransaction(session -> {
            for (int id = 0; id < BOOKS; id++) {
                session.persist(new Book(id, LIST_PRICE));
            }
        });
        sessions.getCache().evictEntityData();
    }

    public static void main(String[] args) {
        try (var library = new Library(Map.of())) {
            library.show("Price of book 7", () -> library.priceOf(7));
            library.show("Again", () -> library.priceOf(7));
            library.show("Books under 10", () -> library.cheaperThan(10));
            library.show("Again", () -> library.cheaperThan(10));

            library.reprice(7, 5);
            System.out.println("Book 7 now costs 5");
            library.show("Price of book 7", () -> library.priceOf(7));
            library.show("Books under 10", () -> library.cheaperThan(10));
        }
    }

    /** Reads through the second-level cache. */
    int priceOf(int id) {
        return sessions.fromTransaction(session -> session.find(Book.class, id).price);
    }

    /** Reads through the query cache. */
    List<Integer> cheaperThan(int limit) {
        return sessions.fromTransaction(session -> session.createSelectionQuery(
                        "select id from Book where price < :limit order by id", Integer.class)
                .setParameter("limit", limit)
                .setCacheable(true)
                .getResultList());
    }

    void reprice(int id, int price) {
        sessions.inTransaction(session -> session.find(Book.class, id).price = price);
    }

    long statementsSent() {
        return sessions.getStatistics().getPrepareStatementCount();
    }

    private void show(String question, Supplier<?> read) {
        long before = statementsSent();
        Object answer = read.get();
        System.out.printf(
                "%-16s %-4s from the %s%n", question, answer, statementsSent() == before ? "cache" : "database");
    }

    /** Closes Hibernate, which closes the cache manager. */
    @Override
    public void close() {
        sessions.close();
    }
}
