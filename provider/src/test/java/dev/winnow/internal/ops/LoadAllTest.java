package dev.winnow.internal.ops;

import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Threads.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.testing.Completion;
import dev.winnow.testing.Faults;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import dev.winnow.testing.Threads.Gate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.cache.event.EventType;
import javax.cache.integration.CacheLoaderException;
import javax.cache.integration.CompletionListener;

class LoadAllTest {
    @MatrixTest(backing = Backing.LOADER)
    void callsBackOnceAfterTheSynchronousListeners(Scenario s) {
        s.database.fill("a", "b");
        Completion completion = new Completion();
        s.listen(true, event -> completion.outcomes.add(event.getEventType()));
        s.cache.loadAll(Set.of("a", "b"), false, completion);
        completion.awaitOutcome();
        assertThat(completion.outcomes).containsExactly(EventType.CREATED, EventType.CREATED, Completion.DONE);
    }

    @MatrixTest
    void callsBackOnceWithNothingToLoad(Scenario s) {
        assertThat(s.loadAll(false).outcomes).containsExactly(Completion.DONE);
        assertThat(s.loadAll(true, "absent").outcomes).containsExactly(Completion.DONE);
    }

    @MatrixTest(backing = Backing.LOADER)
    void reportsAFailureOnce(Scenario s) {
        for (Throwable fault : List.of(new IllegalStateException(), new LinkageError())) {
            s.database.onLoad = key -> Faults.raise(fault);
            assertThat(s.loadAll(false, "a").outcomes)
                    .singleElement()
                    .isInstanceOfSatisfying(
                            CacheLoaderException.class,
                            e -> assertThat(e).cause().isSameAs(fault));
        }
    }

    @MatrixTest(backing = Backing.LOADER)
    void aCompletionListenerThatThrowsIsNotCalledAgain(Scenario s) {
        AtomicInteger calls = new AtomicInteger();
        s.cache.loadAll(Set.of("a"), false, new CompletionListener() {
            @Override
            public void onCompletion() {
                calls.incrementAndGet();
                throw new IllegalStateException();
            }

            @Override
            public void onException(Exception e) {
                calls.incrementAndGet();
            }
        });
        eventually(() -> assertThat(s.log.lines).anyMatch(line -> line.contains("completion listener")));
        assertThat(calls).hasValue(1);
    }

    @MatrixTest(expiry = Expiry.AFTER_WRITE, backing = Backing.LOADER)
    void runningAndQueuedLoadsCallBackOnceWhenTheManagerCloses(Scenario s) {
        Gate gate = new Gate();
        s.database.onLoad = key -> gate.pass();
        List<Completion> completions =
                Stream.generate(Completion::new).limit(20).toList();
        for (int i = 0; i < completions.size(); i++) {
            s.cache.loadAll(Set.of("key" + i), false, completions.get(i));
        }
        gate.awaitArrival();
        s.manager.close();
        gate.open();
        completions.forEach(Completion::awaitOutcome);
        assertThat(completions)
                .allSatisfy(completion ->
                        assertThat(completion.outcomes).singleElement().isInstanceOf(IllegalStateException.class));
    }

    @MatrixTest(backing = Backing.LOADER)
    void aCallThatRacesCloseIsRefusedOrCallsBackOnce(Scenario s) {
        List<Completion> accepted = new ArrayList<>();
        race(2, thread -> {
            if (thread == 0) {
                s.manager.close();
                return;
            }
            for (int i = 0; i < 5; i++) {
                Completion completion = new Completion();
                Throwable refusal = catchThrowable(() -> s.cache.loadAll(Set.of("a"), true, completion));
                if (refusal == null) {
                    accepted.add(completion);
                } else {
                    assertThat(refusal).isInstanceOf(IllegalStateException.class);
                    assertThat(completion.outcomes).isEmpty();
                }
            }
        });
        accepted.forEach(Completion::awaitOutcome);
        assertThat(accepted)
                .allSatisfy(completion -> assertThat(completion.outcomes).hasSize(1));
    }
}
