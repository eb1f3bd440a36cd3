package dev.winnow.examples.hibernate;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** An entity whose state Hibernate keeps in the cache named {@code books}. */
@Entity
@Cache(region = "books", usage = CacheConcurrencyStrategy.READ_WRITE)
class Book {
    @Id
    int id;

    int price;

    Book() {}

    Book(int id, int price) {
        this.id = id;
        this.price = price;
    }
}
