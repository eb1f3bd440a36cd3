package dev.winnow.testing;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import javax.cache.integration.CompletionListener;

/** Notes every call back from {@code loadAll}. */
public final class Completion implements CompletionListener {
    public static final String DONE = "done";

    /** {@link #DONE} or an exception, for each call. */
    public final List<Object> outcomes = new CopyOnWriteArrayList<>();

    private final CountDownLatch called = new CountDownLatch(1);

    @Override
    public void onCompletion() {
        outcomes.add(DONE);
        called.countDown();
    }

    @Override
    public void onException(Exception e) {
        outcomes.add(e);
        called.countDown();
    }

    public void awaitOutcome() {
        Threads.waitFor(called);
    }
}
