package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.cache.annotation.CacheConfig;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@ParameterizedClass(name = "{0}, sync: {1}")
@CsvSource({"FUTURE, false", "FUTURE, true", "MONO, false", "MONO, true", "FLUX, false", "FLUX, true"})
class AsyncMethodsTest {
    enum Kind {
        FUTURE,
        MONO,
        FLUX
    }

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext(
            CachingContract.Interception.class, WinnowSpringCacheManager.class, Shelf.class);

    @Parameter(0)
    Kind kind;

    @Parameter(1)
    boolean sync;

    @AfterEach
    void close() {
        context.close();
    }

    @Test
    void aResultIsCached() {
        assertThat(call(() -> Mono.just("Emma")).block()).isEqualTo("Emma");
        assertThat(call(() -> Mono.just("again")).block()).isEqualTo("Emma");
    }

    @Test
    void anEmptyResultIsCached() {
        assertThat(call(Mono::empty).block()).isNull();
        assertThat(call(() -> Mono.just("again")).block()).isNull();
    }

    @Test
    void aFailureIsTheMethodsOwnAndIsNotCached() {
        var failure = new IllegalStateException("unreadable");

        assertThatThrownBy(() -> call(() -> Mono.error(failure)).block()).isSameAs(failure);
        assertThatThrownBy(() -> call(() -> {
                            throw failure;
                        })
                        .block())
                .isSameAs(failure);
        assertThat(call(() -> Mono.just("Emma")).block()).isEqualTo("Emma");
    }

    @Test
    void onlySyncMakesOverlappingCallersShareACall() {
        var source = new CompletableFuture<String>();
        var calls = new AtomicInteger();
        Supplier<Mono<String>> body = () -> {
            calls.incrementAndGet();
            return Mono.fromFuture(source);
        };
        var results = List.of(call(body).toFuture(), call(body).toFuture());

        source.complete("Emma");

        assertThat(results).allSatisfy(result -> assertThat(result).isCompletedWithValue("Emma"));
        assertThat(calls).hasValue(sync ? 1 : 2);
    }

    /** Calls the method of this kind with the given body. */
    private Mono<String> call(Supplier<Mono<String>> body) {
        Shelf shelf = context.getBean(Shelf.class);
        return switch (kind) {
            case FUTURE -> Mono.fromFuture(sync ? shelf.futureOnce(body) : shelf.future(body));
            case MONO -> sync ? shelf.monoOnce(body) : shelf.mono(body);
            case FLUX -> (sync ? shelf.fluxOnce(body) : shelf.flux(body)).reduce(String::concat);
        };
    }

    @CacheConfig(cacheNames = "books")
    static class Shelf {
        @Cacheable(key = "1")
        public CompletableFuture<String> future(Supplier<Mono<String>> body) {
            return body.get().toFuture();
        }

        @Cacheable(key = "1", sync = true)
        public CompletableFuture<String> futureOnce(Supplier<Mono<String>> body) {
            return future(body);
        }

        @Cacheable(key = "1")
        public Mono<String> mono(Supplier<Mono<String>> body) {
            return body.get();
        }

        @Cacheable(key = "1", sync = true)
        public Mono<String> monoOnce(Supplier<Mono<String>> body) {
            return mono(body);
        }

        @Cacheable(key = "1")
        public Flux<String> flux(Supplier<Mono<String>> body) {
            return body.get().flatMapMany(title -> Flux.just(title.substring(0, 1), title.substring(1)));
        }

        @Cacheable(key = "1", sync = true)
        public Flux<String> fluxOnce(Supplier<Mono<String>> body) {
            return flux(body);
        }
    }
}
