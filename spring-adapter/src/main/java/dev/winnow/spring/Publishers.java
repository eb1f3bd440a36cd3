package dev.winnow.spring;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Converts the results of one reactive method. The only use of Reactor, which is optional. */
final class Publishers {
    private final ReactiveAdapter adapter;

    private Publishers(ReactiveAdapter adapter) {
        this.adapter = adapter;
    }

    static @Nullable Publishers of(Class<?> returnType) {
        ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(returnType);
        return adapter == null ? null : new Publishers(adapter);
    }

    /** Subscribes, and yields what Spring would cache. */
    CompletableFuture<?> collect(@Nullable Object result) {
        return collect(result, Context.empty());
    }

    /** Runs an action at the first subscription, and gives it a way to collect in that subscriber's context. */
    Object onFirstSubscription(Object result, Consumer<Function<@Nullable Object, CompletableFuture<?>>> action) {
        var subscribed = new AtomicBoolean();
        return requireNonNull(adapter.fromPublisher(Flux.deferContextual(context -> {
            if (!subscribed.getAndSet(true)) {
                action.accept(reloaded -> collect(reloaded, withoutTransaction(context)));
            }
            return adapter.toPublisher(result);
        })));
    }

    private CompletableFuture<?> collect(@Nullable Object result, ContextView context) {
        Mono<?> value = adapter.isMultiValue()
                ? Flux.from(adapter.toPublisher(result)).collectList()
                : Mono.from(adapter.toPublisher(result));
        return value.contextWrite(context).toFuture();
    }

    /** A refresh that joined the subscriber's transaction could mark it for rollback. */
    private static ContextView withoutTransaction(ContextView context) {
        Context rest = Context.of(context);
        for (var entry : context.stream().toList()) {
            if (entry.getKey() instanceof Class<?> type
                    && type.getName().startsWith("org.springframework.transaction.")) {
                rest = rest.delete(type);
            }
        }
        return rest;
    }
}
