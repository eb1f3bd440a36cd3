package dev.winnow.examples.boot;

import java.util.List;
import org.springframework.data.repository.CrudRepository;

interface Books extends CrudRepository<Book, Long> {
    List<Book> findByAuthorOrderByTitle(String author);
}
