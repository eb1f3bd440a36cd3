package dev.winnow.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.awaitility.core.ThrowingRunnable;

/** The means to stage a race. Every wait fails after a generous time, so that a hang is a failure. */
public final class Threads {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private Threads() {}

    /** Starts an action on a thread of its own. */
    public static <T> Actor<T> start(Callable<T> action) {
        FutureTask<T> result = new FutureTask<>(action);
        Thread thread = new Thread(result, "actor");
        thread.setDaemon(true);
        thread.start();
        return new Actor<>(thread, result);
    }

    public static Actor<Object> start(Runnable action) {
        return start(Executors.callable(action));
    }

    /** Runs an action on several threads at once, giving each its number, and waits for all to succeed. */
    public static void race(int threads, IntConsumer action) {
        CountDownLatch ready = new CountDownLatch(threads);
        List<Actor<Object>> actors = IntStream.range(0, threads)
                .mapToObj(number -> start(() -> {
                    meet(ready);
                    action.accept(number);
                }))
                .toList();
        actors.forEach(Actor::join);
    }

    /** Waits until as many threads have come here as the latch counts. */
    public static void meet(CountDownLatch latch) {
        latch.countDown();
        waitFor(latch);
    }

    public static void waitFor(CountDownLatch latch) {
        try {
            assertThat(latch.await(PATIENCE.toMillis(), TimeUnit.MILLISECONDS))
                    .as("the latch opened")
                    .isTrue();
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public static void eventually(ThrowingRunnable assertion) {
        await().pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .atMost(PATIENCE)
                .untilAsserted(assertion);
    }

    public record Actor<T>(Thread thread, FutureTask<T> result) {
        public T join() {
            try {
                return result.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            } catch (ExecutionException e) {
                throw new AssertionError("The actor failed", e.getCause());
            } catch (InterruptedException | TimeoutException e) {
                throw new AssertionError("The actor hangs at " + Arrays.toString(thread.getStackTrace()), e);
            }
        }

        /** Waits until the actor can go no further: it is parked or done. */
        public Actor<T> settle() {
            long end = System.nanoTime() + PATIENCE.toNanos();
            while (thread.getState() == Thread.State.RUNNABLE || thread.getState() == Thread.State.BLOCKED) {
                assertThat(end - System.nanoTime())
                        .as("patience with a busy actor")
                        .isPositive();
                LockSupport.parkNanos(50_000);
            }
            return this;
        }
    }

    /** Holds a callback up until the test lets it go on. */
    public static final class Gate {
        private final CountDownLatch reached = new CountDownLatch(1);
        private final CountDownLatch opened = new CountDownLatch(1);

        public void pass() {
            reached.countDown();
            waitFor(opened);
        }

        /** A hook that holds up the calls for one key. */
        public Consumer<String> holding(String heldKey) {
            return key -> {
                if (key.equals(heldKey)) {
                    pass();
                }
            };
        }

        public void awaitArrival() {
            waitFor(reached);
        }

        public void open() {
            opened.countDown();
        }
    }
}
