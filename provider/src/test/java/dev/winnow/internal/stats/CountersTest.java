package dev.winnow.internal.stats;

import static dev.winnow.testing.Box.box;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.testing.Faults;
import dev.winnow.testing.MatrixTest;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.Scenario;
import dev.winnow.testing.Scenario.Backing;
import java.time.Duration;
import java.util.Set;
import javax.cache.integration.CacheLoaderException;
import javax.cache.processor.MutableEntry;

class CountersTest {
    @MatrixTest(backing = Backing.LOADER)
    void aLoaderThatThrowsIsOneMiss(Scenario s) {
        s.database.onLoad = Faults.failingFor("a");
        assertThatThrownBy(() -> s.cache.get("a")).isInstanceOf(CacheLoaderException.class);
        assertThat(s.counts()).isEqualTo("misses=1");
        assertThatThrownBy(() -> s.cache.getAll(Set.of("a"))).isInstanceOf(CacheLoaderException.class);
        assertThat(s.counts()).isEqualTo("misses=2");
        assertThatThrownBy(() -> s.process("a", MutableEntry::getValue)).hasCauseInstanceOf(CacheLoaderException.class);
        assertThat(s.counts()).isEqualTo("misses=3");
    }

    @MatrixTest(backing = Backing.LOADER)
    void loadAllIsNoHitAndNoMiss(Scenario s) {
        s.database.fill("a", "b");
        s.loadAll(false, "a", "absent");
        s.loadAll(false, "a", "b");
        s.loadAll(true, "a");
        assertThat(s.cache.size()).isEqualTo(2);
        assertThat(s.counts()).isEmpty();
    }

    @MatrixTest
    void removingAnAbsentKeyIsNoRemoval(Scenario s) {
        s.cache.remove("a");
        s.cache.remove("a", box(1));
        s.cache.getAndRemove("a");
        s.cache.removeAll(Set.of("a"));
        s.process("a", MutableEntry::remove);
        assertThat(s.counts()).isEqualTo("misses=3");
    }

    @MatrixTest
    void anExpiryIsNoEvictionEvenWhenItMakesRoom(Scenario s) {
        s.cache.resize(1);
        s.cache.put("a", box(1), Duration.ofMinutes(1));
        s.provider.advance(Duration.ofMinutes(2));
        s.cache.put("b", box(1));
        assertThat(s.counts()).isEqualTo("puts=2 expirations=1");
    }

    @MatrixTest
    void anEvictionIsNoRemovalAndReachesNoWriterOrEntryListener(Scenario s) {
        s.cache.put("a", box(1));
        Recorder listener = s.listen();
        s.cache.resize(0);
        assertThat(s.counts()).isEqualTo("puts=1 evictions=1");
        assertThat(listener.events()).isEmpty();
        assertThat(s.database.calls).doesNotContain("delete a");
    }
}
