package dev.winnow.internal.config;

import static dev.winnow.internal.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.winnow.internal.config.Setting.MAXIMUM_SIZE;
import static dev.winnow.internal.config.Setting.POLICY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.EvictionPolicy;
import dev.winnow.internal.support.Text;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.LongRange;

class ParsersTest {
    private static final String SEED = "107";
    private static final int TRIES = 300;

    @Property(seed = SEED, tries = TRIES)
    void numberSurvivesGroupingQuotesAndPadding(@ForAll @LongRange long number) {
        String grouped = String.format(Locale.ROOT, "%,d", number).replace(',', '_');

        assertThat(MAXIMUM_SIZE.parse(Long.toString(number))).isEqualTo(number);
        assertThat(MAXIMUM_SIZE.parse(" \"" + grouped + "\"\t")).isEqualTo(number);
    }

    @Property(seed = SEED, tries = TRIES)
    void numberOutOfRangeIsRefused(@ForAll @LongRange(min = 1) long number) {
        assertThatIllegalArgumentException().isThrownBy(() -> MAXIMUM_SIZE.parse("-" + number));
        assertThatIllegalArgumentException().isThrownBy(() -> MAXIMUM_SIZE.parse(number + "0".repeat(19)));
    }

    @Property(seed = SEED, tries = TRIES)
    void durationMeansTheSameInEveryNotation(@ForAll @LongRange(max = 100_000) long amount) {
        Map.of("ms", 1L, "s", 1_000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L)
                .forEach((unit, millis) -> {
                    Duration expected = Duration.ofMillis(amount * millis);
                    assertThat(EXPIRE_AFTER_WRITE.parse(amount + unit))
                            .isEqualTo(expected)
                            .isEqualTo(EXPIRE_AFTER_WRITE.parse(amount + " " + unit.toUpperCase(Locale.ROOT)))
                            .isEqualTo(
                                    EXPIRE_AFTER_WRITE.parse(expected.toString().toLowerCase(Locale.ROOT)));
                });
    }

    @Property(seed = SEED, tries = TRIES)
    void bareNumberIsNoDuration(@ForAll long number) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EXPIRE_AFTER_WRITE.parse(Long.toString(number)))
                .withMessageContaining("ambiguous");
    }

    @Example
    void durationTooLongToCountIsNeverOrRefused() {
        assertThat(EXPIRE_AFTER_WRITE.parse("999999d")).isEqualTo(EXPIRE_AFTER_WRITE.parse("Never"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> EXPIRE_AFTER_WRITE.parse(Long.MAX_VALUE + "d"))
                .withMessageContaining("too long");
    }

    @Property(seed = SEED)
    void policyIsReadInAnyCase(@ForAll EvictionPolicy policy) {
        assertThat(POLICY.parse(policy.name())).isEqualTo(policy);
        assertThat(POLICY.parse(policy.name().toLowerCase(Locale.ROOT))).isEqualTo(policy);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> POLICY.parse(policy + "x"))
                .withMessageContaining("Did you mean \"" + policy.name().toLowerCase(Locale.ROOT));
    }

    @Property(seed = SEED, tries = TRIES)
    void keyKeepsAnyCacheName(@ForAll("names") String name, @ForAll("settings") Setting<?> setting) {
        String shouted = setting.name().replace('-', '_').toUpperCase(Locale.ROOT);

        assertThat(Key.parse("winnow.caches." + name + "." + setting)).isEqualTo(new Key(Scope.exactly(name), setting));
        assertThat(Key.parse("winnow.caches." + name + "*." + shouted))
                .isEqualTo(new Key(new Scope(Scope.Kind.WILDCARD, name), setting));
    }

    @Property(seed = SEED, tries = 1_000)
    void anyTextIsReadOrRefusedInOneLine(@ForAll("noise") String text, @ForAll("settings") Setting<?> setting) {
        Throwable[] failures = {
            catchThrowable(() -> setting.parse(text)),
            catchThrowable(() -> Key.parse("winnow." + text)),
            catchThrowable(() -> Key.parse("winnow.caches." + text))
        };
        for (Throwable failure : failures) {
            if (failure != null) {
                assertThat(failure).isExactlyInstanceOf(IllegalArgumentException.class);
                assertThat(failure.getMessage()).hasLineCount(1).hasSizeLessThan(2_000);
            }
        }
    }

    @Example
    void quotingEscapesWhatCannotBeSeenAndCapsTheLength() {
        assertThat(Text.quote("a\"b\\c\r\n\u001b\u2028\u202eü"))
                .isEqualTo("\"a\\\"b\\\\c\\r\\n\\u001b\\u2028\\u202eü\"");
        assertThat(Text.quote("start" + "x".repeat(10_000) + "end"))
                .hasSizeLessThan(300)
                .contains("start", "end", "10008 characters");
    }

    @Provide
    Arbitrary<Setting<?>> settings() {
        return Arbitraries.of(Setting.all());
    }

    @Provide
    Arbitrary<String> names() {
        return Arbitraries.oneOf(Arbitraries.strings(), Arbitraries.strings().withChars("aB. -_:"))
                .filter(name -> !name.isEmpty() && !name.contains("*"));
    }

    @Provide
    Arbitrary<String> noise() {
        return Arbitraries.oneOf(
                Arbitraries.strings(),
                Arbitraries.strings().withChars("019_-+.,*\"' \nmshdPT").ofMaxLength(8));
    }
}
