package dev.winnow.model;

import static java.util.Comparator.comparing;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.winnow.CacheStats;
import dev.winnow.Scan;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCacheManager;
import dev.winnow.model.Operations.Operation;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One seeded run of random operations on a real cache and on a {@link ModelCache}, compared after each. */
public final class ModelRun {
    private static final int STEPS = 400;
    private static final long ROOM_FOR_ALL = 100;

    private static final int MAX_OPEN_SCANS = 3;

    private record OpenScan(Scan scan, Limits.Region region) {}

    private final TestProvider provider;
    private final Random random;
    private final Features features;
    private final Callbacks callbacks = new Callbacks();
    private final WinnowCache<Integer, Integer> cache;
    private final Limits limits;
    private final ModelCache model;
    private final List<OpenScan> scans = new ArrayList<>();
    private String position = "the start";

    private ModelRun(TestProvider provider, long seed, String... settings) {
        this.provider = provider;
        random = new Random(new Random(seed).nextLong());
        features = Features.random(random);
        long capacity = randomCapacity();
        WinnowCacheManager manager = provider.manager(settings);
        cache = manager.createCache("model", callbacks.configuration(features, capacity));
        limits = new Limits(Limits.Layout.of(manager, shards(settings)), capacity);
        model = new ModelCache(features, limits);
    }

    /**
     * Fails at the first difference. The seed also chooses the callbacks, the bound, and whether there are scans.
     *
     * @param settings such as {@code "winnow.default.policy=mru"}
     */
    public static void check(long seed, String... settings) {
        try (TestProvider provider = new TestProvider()) {
            ModelRun run = new ModelRun(provider, seed, settings);
            try {
                IntStream.range(0, STEPS).forEach(run::step);
                run.sweep();
            } catch (AssertionError e) {
                throw new AssertionError(
                        "Seed %d with %s and %s, at %s:%n%s"
                                .formatted(seed, List.of(settings), run.features, run.position, e.getMessage()),
                        e);
            }
        }
    }

    private static int shards(String... settings) {
        return Stream.of(settings)
                .filter(setting -> setting.contains(".shards="))
                .mapToInt(setting -> Integer.parseInt(setting.substring(setting.indexOf('=') + 1)))
                .findFirst()
                .orElse(1);
    }

    /** An expired entry may make room too, and only a listener can tell the model which one did. */
    private long randomCapacity() {
        return features.listeners() && random.nextInt(3) > 0 ? 3 + random.nextInt(5) : ROOM_FOR_ALL;
    }

    /** Opens a scan, or closes any one that is open. */
    private void changeScans() {
        if (scans.isEmpty() || (scans.size() < MAX_OPEN_SCANS && random.nextInt(3) == 0)) {
            ScanPolicy[] policies = ScanPolicy.values();
            ScanPolicy policy = policies[random.nextInt(policies.length)];
            long size = features.listeners() ? random.nextInt(6) : ROOM_FOR_ALL;
            boolean tuned = random.nextBoolean();
            String decay = tuned ? List.of("off", "pass", "5", "1x", "1m").get(random.nextInt(5)) : "off";
            String admission = tuned && random.nextBoolean() ? "tinylfu" : "off";
            scans.add(new OpenScan(
                    cache.scan(policy, size, decay, admission), new Limits.Region(policy, size, decay, admission)));
        } else {
            scans.remove(random.nextInt(scans.size())).scan().close();
        }
        limits.scan = scans.isEmpty() ? null : scans.get(scans.size() - 1).region();
    }

    private void step(int number) {
        if (features.scans() && random.nextInt(10) == 0) {
            changeScans();
        }
        Script script = Script.random(random, number, random.nextInt(Script.KEYS));
        Operations operations = new Operations(cache, model, script, random);
        List<Operation> choices = switch (random.nextInt(8)) {
            case 0 -> List.of(random.nextInt(4) == 0 ? resize() : advance(10L * random.nextInt(6)));
            case 1 -> operations.removals();
            case 2, 3 -> operations.reads();
            default -> operations.writes();
        };
        Operation operation = choices.get(random.nextInt(choices.size()));
        position = "step " + number + ", " + operation.name() + " with " + operations + " in scan " + limits.scan;
        compare(script, operation);
    }

    /** Lets every finite lifetime end, and leaves it to the timer to notice. */
    private void sweep() {
        position = "the final sweep";
        Script script = Script.random(random, STEPS, 0);
        compare(script, advance(3_600));
        model.begin(script, List.of());
        model.reclaimExpired();
        List<Call> calls = new ArrayList<>();
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(1, MILLISECONDS)
                .untilAsserted(() -> {
                    provider.tick();
                    calls.addAll(callbacks.takeCalls());
                    compareEffects(calls);
                });
    }

    private void compare(Script script, Operation operation) {
        callbacks.follow(script);
        Object actual = Operations.outcome(operation.actual());
        List<Call> calls = callbacks.takeCalls();
        model.begin(script, calls);
        assertThat(actual).as("result").isEqualTo(Operations.outcome(operation.expected()));
        compareEffects(calls);
    }

    private void compareEffects(List<Call> calls) {
        assertThat(byKey(calls)).as("calls").isEqualTo(byKey(model.calls()));
        for (int key = 0; key < Script.KEYS; key++) {
            assertThat(cache.peek(key)).as("value of %d", key).isEqualTo(model.peek(key));
        }
        CacheStats stats = cache.stats();
        assertThat(new ModelCache.Counts(
                        stats.hits(),
                        stats.misses(),
                        stats.puts(),
                        stats.removals(),
                        stats.evictions(),
                        stats.expirations(),
                        stats.weight()))
                .isEqualTo(model.counts());
    }

    /** Order is promised only among the loader's, writer's and listeners' calls for one key. */
    private static List<Call> byKey(List<Call> calls) {
        return calls.stream()
                .sorted(comparing(Call::key).thenComparing(call -> call.name().equals(Call.EVICTED)))
                .toList();
    }

    private Operation advance(long seconds) {
        return Operation.action(
                "advance " + seconds + " s",
                () -> provider.advance(Duration.ofSeconds(seconds)),
                () -> model.advance(seconds));
    }

    private Operation resize() {
        long capacity = randomCapacity();
        return Operation.action("resize to " + capacity, () -> cache.resize(capacity), () -> model.resize(capacity));
    }
}
