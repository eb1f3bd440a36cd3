package dev.winnow.testing;

import java.io.Closeable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import javax.cache.expiry.ExpiryPolicy;

/** An expiry policy whose answers a test can change, and that notes what it is asked. */
public final class ScriptedExpiry implements ExpiryPolicy, Closeable {
    public final List<String> questions = Collections.synchronizedList(new ArrayList<>());
    public final AtomicInteger closes = new AtomicInteger();

    public volatile Supplier<javax.cache.expiry.Duration> creation = lasting(Scenario.LIFETIME);
    public volatile Supplier<javax.cache.expiry.Duration> update = lasting(Scenario.LIFETIME);
    public volatile Supplier<javax.cache.expiry.Duration> access = lasting(Scenario.LIFETIME);

    public static Supplier<javax.cache.expiry.Duration> lasting(Duration duration) {
        return () -> new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, duration.toMillis());
    }

    public void answerAll(Supplier<javax.cache.expiry.Duration> answer) {
        creation = answer;
        update = answer;
        access = answer;
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForCreation() {
        questions.add("creation");
        return creation.get();
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForUpdate() {
        questions.add("update");
        return update.get();
    }

    @Override
    public javax.cache.expiry.Duration getExpiryForAccess() {
        questions.add("access");
        return access.get();
    }

    @Override
    public void close() {
        closes.incrementAndGet();
    }
}
