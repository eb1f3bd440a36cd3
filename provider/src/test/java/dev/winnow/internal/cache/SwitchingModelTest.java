package dev.winnow.internal.cache;

import dev.winnow.model.ModelRun;
import dev.winnow.model.QuietLog;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Shadows and trials change nothing that a caller sees but the choice of victims. */
@ExtendWith(QuietLog.class)
class SwitchingModelTest {
    private static final int SEEDS = Integer.getInteger("model.seeds", 3);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "shadow=adaptive,fbr,mru,mfu,lru",
                "policy=mru shadow=fbr,mfu decay=20",
                "trial-policy=mfu trial-tolerance=0",
                "trial-policy=mru trial-max-load-rate=0 trial-max-load-failures=0 trial-max-load-p99=1ms",
                "policy=lru trial-policy=adaptive shadow=mru"
            })
    void agreesWithThePlainModel(String settings) {
        String[] lines = Stream.of(settings.split(" "))
                .map(setting -> "winnow.default." + setting)
                .toArray(String[]::new);
        for (int seed = 0; seed < SEEDS; seed++) {
            ModelRun.check(31L * settings.hashCode() + seed, lines);
        }
    }
}
