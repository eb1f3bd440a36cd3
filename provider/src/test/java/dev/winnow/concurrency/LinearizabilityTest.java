package dev.winnow.concurrency;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowConfiguration;
import dev.winnow.model.EventTap;
import dev.winnow.testing.TestProvider;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Options;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Lincheck, through the public API. The model checker chooses the interleavings but assumes sequential consistency; the
 * stress runs meet the real memory model. {@code -Dlincheck.effort=5} tries five times as many scenarios, and runs
 * each five times as often.
 */
@Tag("lincheck")
@Tag("deep")
public class LinearizabilityTest {
    private static final int EFFORT = Integer.getInteger("lincheck.effort", 1);

    /** Without a specification any result is accepted but a hang or a failed validation. */
    record Subject(Class<? extends CacheActors> actors, int keys, Class<?> specification) {
        void check(Options<?, ?> options, int count, int perThread) {
            Scenarios scenarios = new Scenarios(actors, keys);
            for (int i = 0; i < count * EFFORT; i++) {
                options.addCustomScenario(scenarios.next(perThread));
            }
            options.iterations(0); // none of Lincheck's own
            if (specification == null) {
                options.verifier(EpsilonVerifier.class);
            } else {
                options.sequentialSpecification(specification);
            }
            options.check(actors);
        }

        @Override
        public String toString() {
            return actors.getSimpleName();
        }
    }

    static Stream<Subject> subjects() {
        return Stream.of(
                new Subject(Plain.class, 2, SequentialCache.class),
                new Subject(WithCallbacks.class, 2, SequentialCache.Backed.class),
                new Subject(Cleared.class, 1, SequentialCache.class),
                new Subject(ClearedWithCallbacks.class, 1, SequentialCache.Backed.class),
                new Subject(Crowded.class, 3, null));
    }

    /** Each check costs seconds before it begins, so a quick run takes only the two that reach the most code. */
    static Stream<Subject> chosenSubjects() {
        boolean all = Boolean.getBoolean("deep") || EFFORT > 1;
        return subjects()
                .filter(subject -> all || subject.actors() == WithCallbacks.class || subject.actors() == Crowded.class);
    }

    @ParameterizedTest
    @MethodSource("chosenSubjects")
    void holdsInChosenInterleavings(Subject subject) {
        subject.check(
                new ModelCheckingOptions()
                        .addGuarantee(forClasses(TestProvider.class.getName())
                                .methods("manager", "close")
                                .ignore())
                        .invocationsPerIteration(40 * EFFORT),
                3,
                2);
    }

    @ParameterizedTest
    @MethodSource("chosenSubjects")
    void holdsUnderStress(Subject subject) {
        subject.check(new StressOptions().invocationsPerIteration(150 * EFFORT), 5, 4);
    }

    public static class Plain extends CacheActors {
        public Plain() {
            super(new WinnowConfiguration<>());
        }
    }

    /** With a loader, a writer and a listener, whose events must retell each key's history in order. */
    public static class WithCallbacks extends CacheActors {
        private final Integer[] heard = new Integer[2];

        public WithCallbacks() {
            super(new Database(2).behind(new WinnowConfiguration<>()));
            cache.registerCacheEntryListener(new EventTap(this::hear).synchronous());
        }

        private void hear(CacheEntryEvent<? extends Integer, ? extends Integer> event) {
            int key = event.getKey();
            requireEqual("the event's old value", event.getOldValue(), heard[key]);
            heard[key] = event.getEventType() == EventType.REMOVED ? null : event.getValue();
            requireEqual("the value that the listener finds", cache.peek(key), heard[key]);
        }

        @Override
        void checkAtRest() {
            for (int key = 0; key < heard.length; key++) {
                requireEqual("the last value heard", heard[key], cache.peek(key));
            }
        }
    }

    /** Has one key, because {@code clear} is atomic only per key. */
    public static class Cleared extends CacheActors {
        public Cleared() {
            this(new WinnowConfiguration<>());
        }

        Cleared(WinnowConfiguration<Integer, Integer> configuration) {
            super(configuration);
        }

        @Scenarios.Step
        public void clear() {
            cache.clear();
        }
    }

    public static class ClearedWithCallbacks extends Cleared {
        public ClearedWithCallbacks() {
            super(new Database(1).behind(new WinnowConfiguration<>()));
        }
    }

    /** Three keys compete for at most two places, while time passes and the bound and the policy change. */
    public static class Crowded extends Cleared {
        public Crowded() {
            super(new WinnowConfiguration<Integer, Integer>().setMaximumSize(1));
        }

        @Scenarios.Step
        public void resize(int capacity) {
            cache.resize(capacity);
        }

        @Scenarios.Step
        public void setPolicy(EvictionPolicy policy) {
            cache.setPolicy(policy);
        }

        @Scenarios.Step
        public void evictVictim() {
            cache.evictVictim();
        }

        @Scenarios.Step
        public void putAll(int value) {
            cache.putAll(new TreeMap<>(Map.of(0, value, 1, value)));
        }

        @Scenarios.Step
        public void outliveLifetimes() {
            provider.advance(LIFETIME);
        }
    }

    private static void requireEqual(String what, Integer actual, Integer expected) {
        if (!Objects.equals(actual, expected)) {
            throw new AssertionError(what + " is " + actual + ", not " + expected);
        }
    }
}
