package dev.winnow.examples.migration.hibernate;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** An entity whose state Hibernate keeps in the cache named {@code prices}. */
@Entity
@Cache(region = "prices", usage = CacheConcurrencyStrategy.READ_WRITE)
public class Price {
    @Id
    int id;

    String article = "book";
    int cents = 1999;

    Price() {}

    Price(int id) {
        this.id = id;
    }
}
