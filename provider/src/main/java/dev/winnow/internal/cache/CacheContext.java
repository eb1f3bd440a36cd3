package dev.winnow.internal.cache;

import dev.winnow.internal.budget.MemoryBudget;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.time.Ticker;
import java.util.function.Consumer;
import javax.cache.Cache;
import javax.cache.CacheManager;
import org.jspecify.annotations.Nullable;

/**
 * What a cache gets from its manager.
 *
 * @param manager for users who ask, and for its URI and class loader
 * @param workers runs background work
 * @param budget null without a {@code winnow.memory-budget}
 * @param onClose frees the name of a cache that is closing
 */
public record CacheContext(
        CacheManager manager,
        Ticker ticker,
        Workers workers,
        @Nullable MemoryBudget budget,
        Consumer<Cache<?, ?>> onClose) {}
