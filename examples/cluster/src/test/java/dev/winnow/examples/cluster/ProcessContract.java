package dev.winnow.examples.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.winnow.CacheUnavailableException;
import dev.winnow.examples.cluster.launched.Instance;
import dev.winnow.examples.cluster.launched.Key;
import dev.winnow.examples.cluster.launched.Method;
import dev.winnow.examples.cluster.launched.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What Boot applications in separate processes can expect of both formats. The processes serve all tests of a class, so each
 * test has keys of its own. A call names what the method returns if it runs, so its result shows whether it did.
 */
@Tag("deep")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class ProcessContract {
    static final List<Method> METHODS = List.of(Method.PLAIN, Method.SYNC, Method.FUTURE, Method.SYNC_FUTURE);

    /** For some seconds after an outage all copies are dropped, which would hide a lost event from the other tests. */
    private static final int OUTAGE = Order.DEFAULT + 1;

    /** Less than the minute after which a local copy expires by itself. */
    private static final Duration PATIENCE = Duration.ofSeconds(40);

    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(2);

    private final List<Jvm> jvms = new ArrayList<>();
    private final Format format;

    private int ids;

    Path folder;
    ServerProcess server;
    FatJars jars;
    Instance one;
    Instance two;

    /** Runs the next deployment, and bypasses outages. */
    Instance next;

    ProcessContract(Format format) {
        this.format = format;
    }

    abstract ServerProcess startServer() throws IOException;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        folder = temporary;
        server = startServer();
        jars = new FatJars(folder, server);
        Path present = jars.present();
        String uri = "classpath:" + server.fileName();
        String misconfigured = "--winnow.caches.misconfigured.%s-uri=%s"
                .formatted(
                        format.name().toLowerCase(Locale.ROOT),
                        folder.resolve("absent").toUri());
        String brief = "--winnow.caches.brief.expire-after-write=2s";

        Jvm first = launch(present, uri, brief, misconfigured);
        Jvm second = launch(present, uri, brief);
        Jvm third = launch(jars.next(), uri, "--spring.cache.winnow.bypass-outages=true");
        one = first.await(Instance.class);
        two = second.await(Instance.class);
        next = third.await(Instance.class);
    }

    @AfterAll
    void stop() {
        jvms.forEach(Jvm::close);
        if (server != null) {
            server.close();
        }
    }

    @ParameterizedTest
    @MethodSource
    void oneInstanceLoadsForBothAndItsEvictReachesTheOther(Method method, Key key) {
        String id = newId();
        one.evict(key, id); // without parameters there is only one key
        assertThat(one.call(method, key, id, Value.TEXT, "old")).isEqualTo("old");
        awaitStored(two, method, key, id, "old");

        one.evict(key, id);

        eventually(() -> assertThat(two.hasCopy(key, id)).isFalse());
        assertThat(two.call(method, key, id, Value.TEXT, "new")).isEqualTo("new");
        awaitStored(one, method, key, id, "new");
    }

    Stream<Arguments> oneInstanceLoadsForBothAndItsEvictReachesTheOther() {
        return METHODS.stream()
                .flatMap(method -> Stream.of(
                                Key.TEXT,
                                Key.PAIR,
                                Key.NO_PARAMETERS,
                                Key.NULL_PARAMETER,
                                Key.ARRAY_PARAMETER,
                                Key.RECORD)
                        .map(key -> Arguments.of(method, key)));
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void aNullIsCachedForBoth(Method method) {
        String id = newId();

        assertThat(one.call(method, Key.TEXT, id, Value.NULL, "")).isEqualTo("null");

        awaitStored(two, method, Key.TEXT, id, "null");
        awaitStored(one, method, Key.TEXT, id, "null");
    }

    @ParameterizedTest
    @FieldSource("METHODS")
    void aRecordIsCachedForBoth(Method method) {
        String id = newId();

        one.call(method, Key.TEXT, id, Value.RECORD, "tea");

        awaitStored(two, method, Key.TEXT, id, "Product[name=tea]");
    }

    @Test
    void aMissingFileIsNamed() {
        assertThatThrownBy(() -> call(one, Method.MISCONFIGURED, newId(), "any"))
                .hasMessageContainingAll("absent", "does not exist");
    }

    @Test
    @Order(OUTAGE)
    void aFrozenServerFailsCallsInTimeAndEverythingRecovers() throws IOException {
        String kept = cachedOnBoth(Key.TEXT, "kept");
        assertInvalidates(one, two); // so that no event is still on its way to drop the copy
        awaitStored(two, Method.PLAIN, Key.TEXT, kept, "kept");
        one.putTyped("frozen", "old");
        int handled = one.handledErrors();

        server.freeze();
        try {
            assertThatThrownBy(() -> call(one, Method.PLAIN, newId(), "any"))
                    .hasMessageContaining("no answer within the cluster-timeout");
            assertUnavailable(() -> call(one, Method.RARE, newId(), "first use"));
            assertUnavailable(() -> call(one, Method.SYNC_RARE, newId(), "first use"));
            assertThat(one.handledErrors()).isEqualTo(handled + 3);
            assertOutage();
            assertThat(call(two, Method.PLAIN, kept, "other")).as("a local hit").isEqualTo("kept");
        } finally {
            server.thaw();
        }

        assertRecovery();
        for (Method method : List.of(Method.RARE, Method.SYNC_RARE)) {
            String id = newId();
            eventually(() -> call(one, method, id, "stored"));
            eventually(() -> assertThat(call(two, method, id, "other")).isEqualTo("stored"));
        }
    }

    @Test
    @Order(OUTAGE + 1)
    void aCommitToAFrozenServerIsNotSaidToHaveFailed() throws IOException, InterruptedException {
        String id = cachedOnBoth(Key.TEXT, "old");
        one.beginInvoke(id, "new");

        server.freeze();
        try {
            assertThatThrownBy(one::finish).hasMessageContaining("unknown whether the write took effect");
            Thread.sleep(DEFAULT_TIMEOUT.toMillis()); // past the time at which Redisson repeats a command
        } finally {
            server.thaw();
        }

        eventually(() -> assertThat(one.get("items", id)).isIn("old", "new").isEqualTo(two.get("items", id)));
    }

    @Test
    @Order(OUTAGE + 2)
    void aKilledServerFailsCallsInTimeAndEverythingRecovers() throws IOException {
        eventually(() -> one.putTyped("killed", "old"));

        server.kill();
        try {
            assertOutage();
            assertUnavailable(() -> one.get("first-used-in-an-outage", "key"));
            if (format == Format.SHARED) { // it has no poll, so only a failed call tells it that events may be lost
                assertUnavailable(() -> two.get("items", newId()));
            }
        } finally {
            server.start();
        }

        assertRecovery();
        // Just after a restart Redisson may fail a call although it answers the probe, which is not taken for an
        // outage.
        await().pollInSameThread()
                .ignoreExceptionsInstanceOf(Jvm.Failure.class)
                .atMost(PATIENCE)
                .untilAsserted(() -> {
                    one.put("first-used-in-an-outage", "key", "stored");
                    assertThat(two.get("first-used-in-an-outage", "key")).isEqualTo("stored");
                });
    }

    Jvm launch(Path jar, String uri, String... options) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-jar", jar.toString()));
        format.settings(server.provider(), uri).forEach((name, value) -> arguments.add("--" + name + "=" + value));
        arguments.addAll(List.of(options));
        Jvm jvm = new Jvm(folder, arguments);
        jvms.add(jvm);
        return jvm;
    }

    String newId() {
        return "item-" + ++ids;
    }

    /** Returns the id of a new item of which both instances have a copy. */
    String cachedOnBoth(Key key, String text) {
        String id = newId();
        eventually(() -> one.call(Method.PLAIN, key, id, Value.TEXT, text));
        awaitStored(one, Method.PLAIN, key, id, text);
        awaitStored(two, Method.PLAIN, key, id, text);
        return id;
    }

    void assertInvalidates(Instance writer, Instance reader) {
        String id = newId();
        eventually(() -> writer.put("items", id, "old"));
        awaitStored(reader, Method.PLAIN, Key.TEXT, id, "old");

        eventually(() -> writer.evict(Key.TEXT, id));

        eventually(() -> assertThat(call(reader, Method.PLAIN, id, "new")).isEqualTo("new"));
    }

    static String call(Instance instance, Method method, String id, String text) {
        return instance.call(method, Key.TEXT, id, Value.TEXT, text);
    }

    /** Waits until the instance has a local copy, and checks that the method does not run. */
    static void awaitStored(Instance instance, Method method, Key key, String id, String expected) {
        eventually(() -> {
            // A future's result may be stored after it is delivered, and running the method would race with that.
            assertThat(instance.isStored(key, id)).as("stored").isTrue();
            assertThat(instance.call(method, key, id, Value.TEXT, "the method ran"))
                    .isEqualTo(expected);
            assertThat(instance.hasCopy(key, id)).as("copied").isTrue();
        });
    }

    static void eventually(ThrowingRunnable assertion) {
        await().pollInSameThread()
                .ignoreExceptionsMatching(
                        e -> String.valueOf(e.getMessage()).startsWith(CacheUnavailableException.class.getName()))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .atMost(PATIENCE)
                .untilAsserted(assertion);
    }

    private void assertOutage() {
        assertUnavailable(() -> one.getTyped(newId()));

        int rounds = 5;
        long start = System.nanoTime();
        for (int round = 0; round < rounds; round++) {
            METHODS.forEach(method -> assertUnavailable(() -> call(one, method, newId(), "any")));
        }
        assertThat(Duration.ofNanos(System.nanoTime() - start))
                .as("a quarter of the time that waiting for each call would take")
                .isLessThan(DEFAULT_TIMEOUT.multipliedBy(rounds));
        assertUnavailable(() -> one.evict(Key.TEXT, newId()));

        String id = newId();
        for (Method method : METHODS) {
            assertThat(call(next, method, id, "uncached " + method)).isEqualTo("uncached " + method);
        }
        next.evict(Key.TEXT, id);
    }

    private void assertRecovery() {
        assertInvalidates(one, two);
        assertInvalidates(two, one);
        eventually(
                () -> { // it swallows the failures that would have the other checks try again
                    String id = newId();
                    call(next, Method.SYNC, id, "stored");
                    assertThat(one.get("items", id)).isEqualTo("stored");
                });
        String key = newId();
        eventually(() -> one.putTyped(key, "new"));
        eventually(() -> assertThat(two.getTyped(key)).isEqualTo("new"));
    }

    private static void assertUnavailable(ThrowingCallable call) {
        assertThatThrownBy(call).hasMessageStartingWith(CacheUnavailableException.class.getName());
    }
}
