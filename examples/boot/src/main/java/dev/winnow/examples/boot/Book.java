package dev.winnow.examples.boot;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** An entity in Hibernate's second-level cache. */
@Entity
@Cache(region = "books", usage = CacheConcurrencyStrategy.READ_WRITE)
class Book {
    @Id
    long id;

    String author = "";
    String title = "";
}
