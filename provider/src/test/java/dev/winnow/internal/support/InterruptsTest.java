package dev.winnow.internal.support;

import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.start;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.Faults;
import dev.winnow.testing.TestProvider;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import javax.cache.configuration.FactoryBuilder.SingletonFactory;
import javax.cache.integration.CacheLoaderException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class InterruptsTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final Database database = new Database();
    private final WinnowCache<String, Box> cache = provider.manager("winnow.default.refresh-after-write=1m")
            .createCache(
                    "c",
                    new WinnowConfiguration<String, Box>()
                            .setReadThrough(true)
                            .setCacheLoaderFactory(new SingletonFactory<>(database))
                            .setWriteThrough(true)
                            .setCacheWriterFactory(new SingletonFactory<>(database)));

    @Test
    void anotherThreadsInterruptIsNotTheCallers() {
        InterruptedException theirs = start(InterruptsTest::interruptedWait).join();
        for (Exception thrown : List.of(
                new CacheLoaderException(theirs),
                new ExecutionException(theirs),
                new CompletionException(theirs),
                new IllegalStateException(new ExecutionException(theirs)))) {
            assertThat(flagsAfter(() -> Faults.raise(thrown))).containsOnly(false);
        }
    }

    @Test
    void theCallersOwnInterruptSurvivesBeingWrapped() {
        assertThat(flagsAfter(() -> Faults.raise(interruptedWait()))).containsOnly(true);
        assertThat(flagsAfter(() -> Faults.raise(new CacheLoaderException(interruptedWait()))))
                .containsOnly(true);
        assertThat(flagsAfter(() -> Faults.raise(new IllegalStateException(new IOException(interruptedWait())))))
                .containsOnly(true);
    }

    /** The caller's flag after a failure of a loader, a writer, a processor and a refresh. */
    private List<Boolean> flagsAfter(Runnable failure) {
        database.onWrite = key -> {};
        cache.put("aging", box(1));
        provider.advance(ofMinutes(1));
        database.onLoad = key -> failure.run();
        database.onWrite = key -> failure.run();
        return Stream.<Runnable>of(
                        () -> cache.get("a"),
                        () -> cache.put("a", box(1)),
                        () -> cache.invoke("a", (entry, arguments) -> {
                            failure.run();
                            return null;
                        }),
                        () -> cache.get("aging", key -> {
                            failure.run();
                            return null;
                        }))
                .map(call -> {
                    Throwable unused = catchThrowable(call::run);
                    return Thread.interrupted();
                })
                .toList();
    }

    private static InterruptedException interruptedWait() {
        Thread.currentThread().interrupt();
        return (InterruptedException) catchThrowable(new CountDownLatch(1)::await);
    }
}
