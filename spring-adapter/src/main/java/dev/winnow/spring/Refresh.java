package dev.winnow.spring;

import dev.winnow.spring.LoadingInterceptor.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.logging.Log;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.Cache.ValueWrapper;
import org.springframework.cache.interceptor.CacheOperationInvoker.ThrowableWrapper;
import org.springframework.cache.support.SimpleValueWrapper;

/** One run of a method for an aging entry. */
final class Refresh {
    final Loads loads = new Loads();
    final List<Context> contexts = new ArrayList<>(1);
    final CompletableFuture<ValueWrapper> outcome = new CompletableFuture<>();
    private final ValueWrapper old;
    private final Log logger;

    Refresh(ValueWrapper old, Log logger) {
        this.logger = logger;
        this.old = old;
    }

    void attempt(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            Throwable failure = e instanceof ThrowableWrapper wrapper ? wrapper.getOriginal() : e;
            finish(null, failure);
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
        } catch (Error e) {
            finish(null, e);
            throw e;
        }
    }

    void finish(@Nullable Object value, @Nullable Throwable failure) {
        ValueWrapper result = old;
        try (loads) {
            loads.end(failure);
            if (failure == null) {
                contexts.forEach(context -> context.store(loads, value));
                result = new SimpleValueWrapper(value);
            }
        } catch (RuntimeException e) {
            logger.warn(
                    "A refreshed value could not be stored for "
                            + contexts.get(0).getOperation(),
                    e);
        } finally {
            outcome.complete(result);
        }
    }
}
