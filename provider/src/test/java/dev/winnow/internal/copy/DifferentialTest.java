package dev.winnow.internal.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Random object graphs, each copied both by Java serialization and from the form in which a cache would keep it. */
class DifferentialTest {
    private static final int SEEDS = Boolean.getBoolean("deep") ? 30_000 : 400;

    private final ClassLoader loader = getClass().getClassLoader();

    @ParameterizedTest
    @EnumSource
    void aCopyIsWhatSerializationWouldGive(RandomGraph.Mix mix) {
        int serialized = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Object original = RandomGraph.of(seed, mix);
            String where = mix + ", seed " + seed;
            Object stored = check(original, where);
            if (mix != RandomGraph.Mix.ANYTHING) {
                assertThat(stored).as(where).isNotNull().isNotInstanceOf(Serialized.class);
            }
            serialized += stored instanceof Serialized ? 1 : 0;
        }
        if (mix == RandomGraph.Mix.ANYTHING) {
            assertThat(serialized).as("both paths are tried").isBetween(SEEDS / 20, SEEDS * 9 / 10);
        }
    }

    /** Returns what is stored, or null if the graph is refused. */
    private Object check(Object original, String where) {
        Serialized reference;
        try {
            reference = Serialized.of(original, loader);
        } catch (CacheException refusal) {
            assertThatThrownBy(() -> StoredForms.of(original, loader), where).hasMessage(refusal.getMessage());
            return null;
        }
        Outline before = new Outline(original);
        Object stored = StoredForms.of(original, loader);
        assertThat(new Outline(original).text()).as(where).isEqualTo(before.text());
        Supplier<Object> copies = () -> stored instanceof StoredForm form ? form.restore() : stored;
        String expected;
        try {
            expected = new Outline(reference.restore()).text();
        } catch (CacheException unreadable) {
            assertThatThrownBy(copies::get, where).hasMessage(unreadable.getMessage());
            return stored;
        }
        Set<Object> seen = before.mutable;
        for (int i = 0; i < 2; i++) {
            Outline copy = new Outline(copies.get());
            assertThat(copy.text()).as(where).isEqualTo(expected);
            assertThat(copy.mutable.stream().noneMatch(seen::contains))
                    .as("%s shares nothing mutable", where)
                    .isTrue();
            seen.addAll(copy.mutable);
        }
        return stored;
    }
}
