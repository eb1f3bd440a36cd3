package dev.winnow.internal.value;

import static dev.winnow.testing.Box.box;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.WinnowCachingProvider;
import dev.winnow.testing.ApplicationLoader;
import dev.winnow.testing.Box;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Write;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;

class CopyTest {
    @MatrixTest
    void everyWriteCopiesExactlyWhenStoringByValue(Scenario s) {
        for (Write write : Write.prepareAll(s)) {
            Box value = box(2);
            write.apply(s, value);
            value.number = 3;
            assertThat(s.cache.peek(write.key())).as(write.key()).isEqualTo(box(s.cell.byValue() ? 2 : 3));
        }
    }

    @MatrixTest(byValue = true)
    void everyReadHandsOutACopy(Scenario s) {
        s.cache.put("a", box(1));
        s.cache.get("a").number++;
        s.cache.get("a", key -> null).number++;
        s.cache.peek("a").number++;
        s.cache.getAll(Set.of("a")).get("a").number++;
        s.cache.iterator().next().getValue().number++;
        s.cache.peekVictim().orElseThrow().getValue().number++;
        s.process("a", entry -> entry.getValue().number++);
        assertThat(s.cache.peek("a")).isEqualTo(box(1));
    }

    @MatrixTest(byValue = true, backing = Backing.LOADER)
    void everyLoadKeepsACopy(Scenario s) {
        s.database.fill("get", "getAll", "loadAll", "invoke", "function");
        s.cache.get("get").number++;
        s.cache.getAll(Set.of("getAll")).get("getAll").number++;
        s.loadAll(false, "loadAll");
        s.process("invoke", entry -> entry.getValue().number++);
        s.cache.get("function", s.database.rows::get).number++;
        s.database.rows.values().forEach(row -> row.number++);
        assertThat(s.cache).hasSize(5).extracting(Cache.Entry::getValue).containsOnly(box(1));
    }

    @MatrixTest(byValue = true, backing = Backing.WRITER)
    void aWriterThatKeepsItsValueSharesItWithNobody(Scenario s) {
        for (Write write : Write.prepareAll(s)) {
            Box value = box(2);
            write.apply(s, value);
            value.number = 3;
            assertThat(s.database.rows.get(write.key())).as(write.key()).isEqualTo(box(2));
            s.database.rows.get(write.key()).number = 4;
            assertThat(s.cache.peek(write.key())).isEqualTo(box(2));
        }
    }

    @MatrixTest(byValue = true)
    void eachListenerGetsItsOwnCopies(Scenario s) {
        s.cache.put("a", box(1));
        s.listen(true, event -> {
            event.getValue().number = -1;
            event.getOldValue().number = -1;
        });
        Recorder second = s.listen();
        s.cache.put("a", box(2));
        assertThat(second.events()).containsExactly("UPDATED a=1>2");
        assertThat(s.cache.peek("a")).isEqualTo(box(2));
    }

    @MatrixTest(byValue = true, backing = Backing.NONE)
    void keysAreCopiedToo(Scenario s) {
        Cache<Box, String> cache = s.manager.createCache("keys", s.<Box, String>unbacked());
        Box key = box(1);
        cache.put(key, "value");
        key.number++;
        cache.iterator().next().getKey().number++;
        cache.invoke(box(1), (entry, arguments) -> entry.getKey().number++);
        assertThat(cache.get(box(1))).isEqualTo("value");
    }

    @MatrixTest(byValue = true, backing = Backing.NONE)
    void onlyAnInstanceOfAKnownImmutableClassSkipsTheCopy(Scenario s) {
        Cache<String, Object> cache = s.manager.createCache("any", s.<String, Object>unbacked());
        for (Object value : List.of("text", 1_000L, 0.5, BigDecimal.TEN, new UUID(1, 2), Instant.EPOCH)) {
            cache.put("a", value);
            assertThat(cache.get("a")).isSameAs(value);
        }
        Cache<String, Number> numbers =
                s.manager.createCache("numbers", s.<String, Number>unbacked().setTypes(String.class, Number.class));
        for (Number value : List.of(new AtomicLong(7), new DecimalSubclass())) {
            numbers.put("a", value);
            assertThat(numbers.get("a"))
                    .isNotSameAs(value)
                    .hasSameClassAs(value)
                    .hasToString("7");
        }
    }

    @MatrixTest(byValue = true)
    void aFailedCopyNamesTheClassAndTheRemedyAndChangesNothing(Scenario s) {
        List<Write> writes = Write.prepareAll(s);
        Recorder listener = s.listen();
        String counts = s.counts();
        s.database.calls.clear();
        for (Write write : writes) {
            Box before = s.cache.peek(write.key());
            assertThatThrownBy(() -> write.apply(s, Box.uncopyable()))
                    .isInstanceOf(CacheException.class)
                    .hasMessageContainingAll(Box.class.getName(), "java.lang.Object", "store-by-value=false");
            assertThat(s.cache.peek(write.key())).isEqualTo(before);
        }
        assertThat(s.database.calls).isEmpty();
        assertThat(s.counts()).isEqualTo(counts);
        assertThat(listener.events()).isEmpty();
    }

    @MatrixTest(byValue = true, backing = Backing.LOADER)
    void aLoadedValueThatCannotBeCopiedDoesNotStopTheOthers(Scenario s) {
        s.database.fill("a", "c");
        s.database.rows.put("b", Box.uncopyable());
        assertThatThrownBy(() -> s.cache.getAll(new TreeSet<>(Set.of("a", "b", "c"))))
                .hasMessageContaining("store-by-value=false");
        assertThat(s.cache).extracting(Cache.Entry::getKey).containsExactlyInAnyOrder("a", "c");
    }

    @Test
    void copiesResolveClassesThroughTheManagersLoader() throws ReflectiveOperationException {
        ApplicationLoader loader = new ApplicationLoader(Box.class);
        Object value = loader.loadClass(Box.class.getName()).getConstructor().newInstance();
        try (WinnowCachingProvider provider = new WinnowCachingProvider()) {
            Cache<String, List<Object>> cache = provider.getCacheManager(null, loader)
                    .createCache("cache", new MutableConfiguration<String, List<Object>>());
            cache.put("a", List.of(value));
            assertThat(cache.get("a").get(0))
                    .isNotSameAs(value)
                    .isEqualTo(value)
                    .isNotInstanceOf(Box.class);
        }
    }

    private static final class DecimalSubclass extends BigDecimal {
        private static final long serialVersionUID = 1L;

        DecimalSubclass() {
            super(7);
        }
    }
}
