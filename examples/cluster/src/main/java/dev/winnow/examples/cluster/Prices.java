package dev.winnow.examples.cluster;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;

/** A cached service that knows nothing of the cluster. */
@CacheConfig(cacheNames = "prices")
public class Prices {
    private final Function<String, @Nullable Integer> database;

    Prices(Function<String, @Nullable Integer> database) {
        this.database = database;
    }

    @Cacheable
    public @Nullable Integer of(String product) {
        return database.apply(product);
    }

    @Cacheable(sync = true)
    public @Nullable Integer loadedOnce(String product) {
        return database.apply(product);
    }

    @CacheEvict
    public void changed(String product) {}

    @CacheEvict(allEntries = true)
    public void allChanged() {}
}
