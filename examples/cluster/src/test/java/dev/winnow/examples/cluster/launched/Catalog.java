package dev.winnow.examples.cluster.launched;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;

/** A cached service. Spring spreads variable arguments, so its keys are those of methods with the same parameters. */
public class Catalog {
    private volatile Supplier<Object> database;

    public void use(Supplier<Object> database) {
        this.database = database;
    }

    @Cacheable("items")
    public Object item(Object... parameters) {
        return database.get();
    }

    @Cacheable(cacheNames = "items", sync = true)
    public Object syncItem(Object... parameters) {
        return database.get();
    }

    @Cacheable("items")
    public CompletableFuture<Object> futureItem(Object... parameters) {
        return CompletableFuture.supplyAsync(database);
    }

    @Cacheable(cacheNames = "items", sync = true)
    public CompletableFuture<Object> syncFutureItem(Object... parameters) {
        return CompletableFuture.supplyAsync(database);
    }

    @Cacheable("brief")
    public Object brief(Object... parameters) {
        return database.get();
    }

    @Cacheable(cacheNames = "brief", sync = true)
    public Object syncBrief(Object... parameters) {
        return database.get();
    }

    @Cacheable("rare")
    public Object rare(Object... parameters) {
        return database.get();
    }

    @Cacheable(cacheNames = "rare-sync", sync = true)
    public Object syncRare(Object... parameters) {
        return database.get();
    }

    @Cacheable("misconfigured")
    public Object misconfigured(Object... parameters) {
        return database.get();
    }

    @CacheEvict("items")
    public void changed(Object... parameters) {}

    @CacheEvict(cacheNames = "items", allEntries = true)
    public void allChanged() {}
}
