package dev.winnow.examples.boot;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Catalog {
    private final Books books;

    Catalog(Books books) {
        this.books = books;
    }

    /** Cached by Spring. */
    @GetMapping("/authors/{author}/titles")
    @Cacheable(cacheNames = "titlesByAuthor", sync = true)
    public List<String> titlesBy(@PathVariable String author) {
        return books.findByAuthorOrderByTitle(author).stream()
                .map(book -> book.title)
                .toList();
    }

    /** Cached by Hibernate. */
    @GetMapping("/books/{id}")
    public ResponseEntity<Map<String, String>> book(@PathVariable long id) {
        return ResponseEntity.of(books.findById(id).map(book -> Map.of("author", book.author, "title", book.title)));
    }

    /** The caches are transaction-aware, so the eviction follows the commit. */
    @PutMapping("/books/{id}/title")
    @Transactional
    @CacheEvict(cacheNames = "titlesByAuthor", allEntries = true)
    public ResponseEntity<Void> rename(@PathVariable long id, @RequestBody String title) {
        Optional<Book> book = books.findById(id);
        book.ifPresent(found -> found.title = title);
        return (book.isPresent() ? ResponseEntity.noContent() : ResponseEntity.notFound()).build();
    }
}
