package dev.winnow.internal.value;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static dev.winnow.testing.Box.box;
import static dev.winnow.testing.Threads.eventually;
import static dev.winnow.testing.Threads.race;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import dev.winnow.internal.time.Ticker;
import dev.winnow.testing.Box;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import dev.winnow.testing.ScriptedExpiry;
import dev.winnow.testing.TestProvider;
import dev.winnow.testing.Write;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.processor.MutableEntry;
import org.junit.jupiter.api.Test;

class ExpiryTest {
    private static final Duration CENTURY = Duration.ofDays(36_500);

    @MatrixTest(expiry = {Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY})
    void anUntouchedEntryIsReclaimedAndAnnouncedOnceWithinASecond(Scenario s) {
        s.cache.put("a", box(1));
        Recorder listener = s.listen();
        s.provider.advance(Scenario.LIFETIME.plusSeconds(1));
        s.provider.tick();
        eventually(() -> assertThat(listener.events()).isNotEmpty());
        assertThat(s.cache.size()).isZero();
        s.provider.tick();
        assertThat(s.cache.remove("a")).isFalse();
        assertThat(listener.events()).containsExactly("EXPIRED a=1");
    }

    @MatrixTest(expiry = {Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY})
    void callersThatRaceTheSweepAnnounceEachEntryOnce(Scenario s) {
        List<String> keys = IntStream.range(0, 20).mapToObj(Integer::toString).toList();
        keys.forEach(key -> s.cache.put(key, box(1)));
        Recorder listener = s.listen();
        s.provider.advance(Scenario.LIFETIME.plusSeconds(1));
        race(3, thread -> {
            s.provider.tick();
            keys.forEach(thread == 0 ? s.cache::remove : s.cache::get);
        });
        assertThat(listener.events())
                .containsExactlyInAnyOrderElementsOf(
                        keys.stream().map(key -> "EXPIRED " + key + "=1").toList());
    }

    @Test
    void theRealTimerReclaimsWithNobodyTouchingTheCache() {
        try (WinnowCachingProvider provider = new WinnowCachingProvider()) {
            Recorder listener = new Recorder(event -> {});
            WinnowCache<String, Box> cache = provider.getCacheManager()
                    .createCache(
                            "cache",
                            new WinnowConfiguration<String, Box>()
                                    .setExpireAfterWrite(Duration.ofMillis(20))
                                    .addCacheEntryListenerConfiguration(listener.configuration(true)));
            cache.put("a", box(1));
            eventually(() -> assertThat(listener.events()).containsExactly("CREATED a=1", "EXPIRED a=1"));
            assertThat(cache.size()).isZero();
            TestProvider.checkInvariants(cache);
        }
    }

    @MatrixTest(expiry = Expiry.POLICY)
    void zeroOnCreationStoresAnnouncesAndCountsNothing(Scenario s) {
        s.expiry.creation = ScriptedExpiry.lasting(Duration.ZERO);
        Recorder listener = s.listen();
        Write.creating().stream()
                .filter(write -> write != Write.PUT_WITH_LIFETIME)
                .forEach(write -> write.apply(s, box(1)));
        s.cache.put("a", box(1), Duration.ZERO);
        assertThat(s.cache.get("b", key -> box(1))).isEqualTo(box(1));
        assertThat(s.cache.size()).isZero();
        assertThat(s.cache.stats().puts()).isZero();
        assertThat(listener.events()).isEmpty();
    }

    @MatrixTest(expiry = Expiry.NONE)
    void aStandardPolicyOfZeroStoresAndCountsNothing(Scenario s) {
        WinnowCache<String, Box> cache = s.manager.createCache(
                "zero",
                s.configuration()
                        .setExpiryPolicyFactory(CreatedExpiryPolicy.factoryOf(javax.cache.expiry.Duration.ZERO)));
        cache.put("a", box(1));
        assertThat(cache.size()).isZero();
        assertThat(cache.stats().puts()).isZero();
    }

    @MatrixTest(expiry = Expiry.POLICY)
    void zeroOnUpdateIsAnUpdateAndAPutAndThenGone(Scenario s) {
        s.expiry.update = ScriptedExpiry.lasting(Duration.ZERO);
        Recorder listener = s.listen();
        s.cache.put("a", box(1));
        s.cache.put("a", box(2));
        assertThat(listener.events()).containsExactly("CREATED a=1", "UPDATED a=1>2", "EXPIRED a=2");
        assertThat(s.counts()).isEqualTo("puts=2 expirations=1");
        assertThat(s.cache.size()).isZero();
    }

    @MatrixTest(expiry = Expiry.POLICY, backing = Backing.LOADER)
    void aLoadUsesTheCreationExpiryAlone(Scenario s) {
        s.database.fill("a", "b", "c", "d");
        assertAsks(s, "creation", () -> s.cache.get("a"));
        assertAsks(s, "creation", () -> s.cache.getAll(Set.of("b")));
        assertAsks(s, "creation", () -> s.loadAll(false, "c"));
        assertAsks(s, "creation", () -> s.process("d", MutableEntry::getValue));
        assertAsks(s, "creation", () -> s.cache.get("e", key -> box(1)));
    }

    @MatrixTest(expiry = Expiry.POLICY)
    void anOverwriteUsesTheUpdateExpiryAlone(Scenario s) {
        Write.prepareAll(s);
        s.expiry.update = ScriptedExpiry.lasting(Duration.ofMinutes(5));
        Write.updating().stream()
                .filter(write -> write != Write.PUT_WITH_LIFETIME)
                .forEach(write -> assertAsks(s, "update", () -> write.apply(s, box(2))));
        assertAsks(s, "update", () -> s.process(Write.INVOKE.key(), entry -> entry.setValue(entry.getValue())));
        s.assertExpiresIn(Write.INVOKE.key(), Duration.ofMinutes(5));
    }

    @MatrixTest(expiry = Expiry.POLICY)
    void aPureReadUsesTheAccessExpiryAlone(Scenario s) {
        s.cache.put("a", box(1));
        s.expiry.access = ScriptedExpiry.lasting(Duration.ofMinutes(5));
        assertAsks(s, "access", () -> s.cache.get("a"));
        assertAsks(s, "access", () -> s.cache.getAll(Set.of("a")));
        assertAsks(s, "access", () -> s.process("a", MutableEntry::getValue));
        assertAsks(s, "access", () -> s.cache.forEach(entry -> {}));
        s.assertExpiresIn("a", Duration.ofMinutes(5));
    }

    @MatrixTest(expiry = Expiry.POLICY)
    void aPolicyThatThrowsFailsNoCall(Scenario s) {
        s.cache.put("old", box(1));
        s.expiry.answerAll(() -> {
            throw new IllegalStateException();
        });
        s.cache.put("new", box(1));
        s.cache.put("old", box(2));
        assertThat(s.cache.get("old")).isEqualTo(box(2));
        s.assertExpiresIn("old", Scenario.LIFETIME);
        assertThat(s.cache.get("new")).isEqualTo(box(1));
        assertThat(s.log.lines).isNotEmpty().allMatch(line -> line.contains("expiry policy"));
    }

    @MatrixTest(expiry = Expiry.POLICY)
    void hugeDurationsDoNotOverflow(Scenario s) {
        s.provider.advance(Duration.ofDays(1));
        for (long millis : new long[] {Long.MAX_VALUE, Long.MAX_VALUE / 1_000_000}) {
            s.expiry.answerAll(ScriptedExpiry.lasting(Duration.ofMillis(millis)));
            s.cache.put("created" + millis, box(1));
            s.cache.put("used" + millis, box(1));
            s.cache.put("used" + millis, box(2));
            s.cache.get("used" + millis);
            s.cache.put("own" + millis, box(1), Duration.ofSeconds(millis));
        }
        s.provider.advance(CENTURY);
        assertThat(s.cache).hasSize(6);
    }

    @MatrixTest(expiry = Expiry.NONE)
    void hugeSettingsDoNotOverflow(Scenario s) {
        s.provider.advance(Duration.ofDays(1));
        Cache<String, Box> cache = s.manager.createCache(
                "huge",
                s.configuration()
                        .setExpireAfterWrite(Duration.ofNanos(Long.MAX_VALUE - 1))
                        .setExpireAfterAccess(Duration.ofNanos(Long.MAX_VALUE - 2)));
        cache.put("a", box(1));
        assertThat(cache.get("a")).isEqualTo(box(1));
        s.provider.advance(CENTURY);
        assertThat(cache.containsKey("a")).isTrue();
    }

    /** A test cannot set the wall clock, but it can show that nothing reads it. */
    @Test
    void nothingButTheClusterFormatReadsTheWallClock() {
        JavaClasses classes = new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .importPackages("dev.winnow.internal");
        noClasses()
                .that()
                .resideOutsideOfPackages("..remote", "..codec", "..memory") // the last two take dates apart
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Ticker.class, "epochMillis")
                .orShould()
                .callMethod(Instant.class, "now")
                .orShould()
                .callConstructor(Date.class)
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Clock.class, Calendar.class)
                .check(classes);
        noClasses()
                .that()
                .resideOutsideOfPackages("..remote", "..codec", "..memory", "..copy") // which copies dates
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Date.class)
                .check(classes);
    }

    @MatrixTest(expiry = {Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY})
    void aPutOverAnExpiredEntryGetsANewDeadline(Scenario s) {
        s.expiry.update = () -> null;
        s.cache.put("a", box(1));
        s.provider.advance(Scenario.LIFETIME);
        s.cache.put("a", box(2));
        assertThat(s.counts()).isEqualTo("puts=2 expirations=1");
        s.assertExpiresIn("a", Scenario.LIFETIME);
    }

    @MatrixTest(expiry = {Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY})
    void anyWriteOverAnExpiredEntryIsACreation(Scenario s) {
        Recorder listener = s.listen();
        for (Write write : Write.creating()) {
            String key = write.key();
            s.cache.put(key, box(1));
            s.provider.advance(Scenario.LIFETIME);
            write.apply(s, box(2));
            assertThat(listener.events()).endsWith("EXPIRED " + key + "=1", "CREATED " + key + "=2");
            s.assertExpiresIn(key, Scenario.LIFETIME);
        }
    }

    @MatrixTest(
            expiry = {Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY},
            backing = Backing.LOADER)
    void aLifetimeStartsWhenTheLoadEnds(Scenario s) {
        s.database.fill("a");
        s.database.onLoad = key -> s.provider.advance(Duration.ofHours(3));
        List<Runnable> loads = List.of(
                () -> s.cache.get("a"),
                () -> s.cache.getAll(Set.of("a")),
                () -> s.loadAll(false, "a"),
                () -> s.process("a", MutableEntry::getValue));
        for (Runnable load : loads) {
            load.run();
            s.assertExpiresIn("a", Scenario.LIFETIME);
        }
    }

    private static void assertAsks(Scenario s, String question, Runnable call) {
        s.expiry.questions.clear();
        call.run();
        assertThat(s.expiry.questions).containsExactly(question);
    }
}
