package dev.winnow.model;

import dev.winnow.EvictionPolicy;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** To run a feature through the model, add its settings to {@link #settings}. {@code -Dmodel.seeds} sets the effort. */
@ExtendWith(QuietLog.class)
class ModelTest {
    private static final int SEEDS = Integer.getInteger("model.seeds", Boolean.getBoolean("deep") ? 20 : 4);

    /** Each element is one cache's settings, separated by spaces. */
    static Stream<String> settings() {
        return Stream.concat(
                Arrays.stream(EvictionPolicy.values()).map(policy -> "policy=" + policy),
                Stream.of(
                        "policy=fbr decay=7",
                        "policy=mfu decay=2x",
                        "policy=fbr decay=7 aging=window",
                        "policy=mfu decay=1m aging=window shards=2",
                        "policy=fbr decay=2x aging=exponential admission=tinylfu",
                        "policy=mfu aging=dynamic",
                        "policy=lru admission=tinylfu",
                        "policy=fbr counting=estimated",
                        "policy=mfu counting=estimated",
                        "policy=mru shards=2",
                        "policy=adaptive shards=3 hot-keys=2",
                        "policy=fbr decay=20 admission=tinylfu counting=estimated shards=2 hot-keys=1"));
    }

    @ParameterizedTest
    @MethodSource("settings")
    void agreesWithThePlainModel(String settings) {
        String[] properties = Arrays.stream(settings.split(" ", -1))
                .map("winnow.default."::concat)
                .toArray(String[]::new);
        for (int seed = 0; seed < SEEDS; seed++) {
            ModelRun.check(31L * settings.hashCode() + seed, properties);
        }
    }
}
