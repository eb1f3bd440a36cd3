package dev.winnow.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.cache.Cache;
import org.springframework.context.annotation.Bean;

/** Refreshing, and lifetimes that come from the value. */
class AgingTest {
    @RegisterExtension
    final Boot boot = new Boot();

    @Test
    void oneCallerRefreshesOnItsOwnThreadWhileOthersKeepTheOldValue() throws Exception {
        Library library = refreshingLibrary();
        var seenMeanwhile = new CompletableFuture<Object>();

        await().until(() -> {
            Thread caller = Thread.currentThread();
            return library.findOnce(1, () -> {
                        var other = new FutureTask<>(() -> library.findOnce(1, () -> "a second refresh"));
                        new Thread(other).start();
                        seenMeanwhile.complete(other.get());
                        return Thread.currentThread() == caller ? "new" : "from another thread";
                    })
                    .equals("new");
        });

        assertThat(seenMeanwhile).isCompletedWithValue("old");
        assertThat(stored(library)).isEqualTo("new");
    }

    @Test
    void aFailedRefreshKeepsTheOldValue() throws Exception {
        Library library = refreshingLibrary();
        var failed = new AtomicBoolean();

        await().until(() -> {
            Object title = library.findOnce(1, () -> {
                failed.set(true);
                throw new IOException("unreadable");
            });
            assertThat(title).isEqualTo("old");
            return failed.get();
        });

        assertThat(stored(library)).isEqualTo("old");
    }

    @Test
    void eachValueGivesItsOwnLifetimeHoweverItIsStored() {
        var context = boot.start(Boot.cachingApplication(TokenLifetimes.class));
        Cache tokens = Boot.cache(context, "tokens");

        for (Token token : List.of(new Token(Duration.ofDays(1)), new Token(Duration.ZERO))) {
            tokens.clear();
            tokens.put(1, token);
            assertThat(tokens.get(2, () -> token)).isEqualTo(token);
            assertThat(tokens.retrieve(3, () -> completedFuture(token))).isCompletedWithValue(token);

            assertThat(Stream.of(1, 2, 3).map(id -> tokens.get(id) == null))
                    .containsOnly(token.timeLeft().isZero());
        }
    }

    @Test
    void theLifetimeFunctionSeesACachedNullAsNull() {
        var context = boot.start(Boot.cachingApplication(TokenLifetimes.class));
        Cache tokens = Boot.cache(context, "tokens");

        tokens.put(1, null);

        assertThat(context.getBean(TokenLifetimes.class).seen).containsExactly((Object) null);
        assertThat(tokens.get(1)).isNotNull();
    }

    /** Any call may find the entry aging again, so this one has nothing to replace it with. */
    private static Object stored(Library library) throws Exception {
        return library.find(1, () -> {
            throw new IOException("unreadable");
        });
    }

    private Library refreshingLibrary() {
        var library = boot.start(Boot.cachingApplication(Library.class), "winnow.caches.books.refresh-after-write=1ms")
                .getBean(Library.class);
        library.save(1, "old");
        return library;
    }

    record Token(Duration timeLeft) {}

    static class TokenLifetimes {
        final List<Object> seen = new ArrayList<>();

        @Bean
        WinnowCacheCustomizer lifetimes() {
            return (name, configuration) -> configuration.setLifetimeFactory(() -> (key, value) -> {
                seen.add(value);
                return value instanceof Token token ? token.timeLeft() : null;
            });
        }
    }
}
