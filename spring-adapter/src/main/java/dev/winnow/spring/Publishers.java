package dev.winnow.spring;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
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

    /** Returns a result that signals the same, and first tells its subscription's miss. */
    Object follow(Object result, Subscriptions subscriptions) {
        Publisher<Object> source = adapter.toPublisher(result);
        Publisher<Object> followed = adapter.isMultiValue()
                ? Flux.defer(() -> followAll(Flux.from(source), subscriptions))
                : Mono.defer(() -> followOne(Mono.from(source), subscriptions));
        return requireNonNull(adapter.fromPublisher(followed));
    }

    private static Mono<Object> followOne(Mono<Object> source, Subscriptions subscriptions) {
        Miss miss = subscriptions.claim();
        return miss == null
                ? source
                : source.doOnError(failure -> giveUp(miss, failure, subscriptions))
                        .doOnSuccess(miss::succeed)
                        .doOnCancel(() -> giveUp(miss, null, subscriptions));
    }

    private static Flux<Object> followAll(Flux<Object> source, Subscriptions subscriptions) {
        Miss miss = subscriptions.claim();
        if (miss == null) {
            return source;
        }
        List<Object> values = new ArrayList<>();
        return source.doOnNext(values::add)
                .doOnError(failure -> giveUp(miss, failure, subscriptions))
                .doOnComplete(() -> miss.succeed(values))
                .doOnCancel(() -> giveUp(miss, null, subscriptions));
    }

    private static void giveUp(Miss miss, @Nullable Throwable failure, Subscriptions subscriptions) {
        if (miss.isOver()) {
            return; // a subscriber may cancel once it has its value
        }
        if (failure == null) {
            miss.abandon();
        } else {
            miss.fail(failure);
        }
        subscriptions.allowRetry();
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
