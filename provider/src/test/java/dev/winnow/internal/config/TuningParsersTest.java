package dev.winnow.internal.config;

import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MRU;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The values of the settings that tune, watch and try a policy. */
class TuningParsersTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "decay | OFF | off",
                "decay | false | off",
                "decay | 50_000 | 50000",
                "decay | 10 X | 10x",
                "decay | 5m | PT5M",
                "decay | pt5m | PT5M",
                "admission | TinyLFU | tinylfu",
                "admission | false | off",
                "counting | \"Estimated\" | estimated",
                "shards | 1_024 | 1024",
                "hot-keys | 0 | 0",
                "trial-policy | Mru | MRU",
                "trial-percent | 12.5 % | 12.5",
                "trial-tolerance | 0 | 0.0",
                "trial-max-load-rate | 1_000 | 1000.0",
                "trial-max-load-rate | 0.125 | 0.125",
                "trial-max-load-rate | Off | Infinity",
                "trial-max-load-failures | 2.5 % | 2.5",
                "trial-max-load-failures | false | Infinity",
                "trial-max-load-p99 | 250 MS | PT0.25S",
                "trial-instance | \"web 1\" | web 1",
                "snapshot | \"my cache.sketch\" | my cache.sketch"
            })
    void aValueIsReadAsPeopleWriteIt(String setting, String text, String meaning) {
        assertThat(Setting.named(setting).parse(text)).hasToString(meaning);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "decay | 0 | more than 0",
                "decay | -3x | more than 0",
                "decay | 0s | more than 0",
                "decay | of | \"off\"",
                "decay | 1.5x | whole number",
                "decay | 10,000 | 10_000",
                "decay | 5min | \"5m\"",
                "admission | tinylru | \"tinylfu\"",
                "counting | false | exact, estimated",
                "shards | 0 | from 1 to 1024",
                "shards | 4294967297 | out of range",
                "hot-keys | -1 | out of range",
                "shadow | mru,lfu | no such value",
                "trial-percent | 100.1 | out of range",
                "trial-percent | NaN | not a number",
                "trial-tolerance | -1 | out of range",
                "trial-tolerance | 1,5 | not a number",
                "trial-max-load-rate | -1 | out of range",
                "trial-max-load-rate | 5% | not a percentage",
                "trial-max-load-rate | 1.000 | 1_000",
                "trial-max-load-rate | 1,000 | 1_000",
                "trial-max-load-rate | 50/s | loads a second",
                "trial-max-load-failures | 101 | out of range",
                "trial-max-load-failures | none | \"off\"",
                "trial-max-load-p99 | 250 | without a unit",
                "trial-max-load-p99 | 0ms | more than 0",
                "trial-max-load-p99 | -1s | negative",
                "snapshot | \"\" | empty"
            })
    void aBadValueIsRefusedWithItsCause(String setting, String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Setting.named(setting).parse(text))
                .withMessageContainingAll(setting, cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"mru,lru", "LRU , mru,", "mru lru mru", "[mru, lru]", "[\"mru\", \"lru\"]", "\"mru\", \"lru\""})
    void shadowsAreAListInAnyNotation(String text) {
        assertThat(Setting.SHADOW.parse(text).members()).containsExactlyInAnyOrder(MRU, LRU);
    }

    @Test
    void noneIsNoShadow() {
        assertThat(Setting.SHADOW.parse("None").members()).isEmpty();
    }

    /** A placeholder that expands to nothing must not give a whole fleet one name, and so one part in a trial. */
    @ParameterizedTest
    @ValueSource(strings = {"", " ", "\"\""})
    void anEmptyInstanceNameLeavesTheHostsName(String text) {
        CacheSpec spec = Fixtures.spec(Fixtures.settings("default.trial-instance=" + text), "a");

        assertThat(spec.find(Setting.TRIAL_INSTANCE)).isEmpty();
    }

    @Test
    void aPathThatNoFileCanHaveIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Setting.SNAPSHOT.parse("a\0b"))
                .withMessageContaining("not a path");
    }
}
