package dev.winnow.spring;

import java.util.concurrent.Callable;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;

/** A cached service. Each test supplies the body of the method that it calls. */
@CacheConfig(cacheNames = Library.CACHE)
class Library {
    static final String CACHE = "books";

    @Cacheable(key = "#id")
    public Object find(int id, Callable<?> body) throws Exception {
        return body.call();
    }

    @Cacheable(key = "#id", sync = true)
    public Object findOnce(int id, Callable<?> body) throws Exception {
        return body.call();
    }

    @Cacheable
    public Object search(String author, int year) {
        return author + year;
    }

    @CachePut(key = "#id")
    public Object save(int id, Object book) {
        return book;
    }

    @CacheEvict
    public void delete(int id) {}

    @CacheEvict(allEntries = true)
    public void deleteAll() {}
}
