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
    private static final int SEEDS = Integer.getInteger("model.seeds", 20);

    /** Each element is one manager's settings, separated by spaces. */
    static Stream<String> settings() {
        return Arrays.stream(EvictionPolicy.values()).map(policy -> "winnow.default.policy=" + policy);
    }

    @ParameterizedTest
    @MethodSource("settings")
    void agreesWithThePlainModel(String settings) {
        for (int seed = 0; seed < SEEDS; seed++) {
            ModelRun.check(31L * settings.hashCode() + seed, settings.split(" ", -1));
        }
    }
}
