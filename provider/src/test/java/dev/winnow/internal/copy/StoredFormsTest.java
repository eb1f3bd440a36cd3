package dev.winnow.internal.copy;

import static dev.winnow.testing.Threads.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.faults.ChildJvm;
import dev.winnow.internal.copy.Kinds.Bean;
import dev.winnow.internal.copy.Kinds.Counted;
import dev.winnow.internal.copy.Kinds.Pair;
import dev.winnow.internal.copy.Kinds.Positive;
import dev.winnow.internal.copy.Kinds.Tidy;
import dev.winnow.testing.ApplicationLoader;
import dev.winnow.testing.Box;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoredFormsTest {
    private record Price(String name, BigDecimal amount, Instant at) implements Serializable {}

    /** A table that the application may reload. Names that it lacks compare as equal. */
    private static final List<String> RANKING = new ArrayList<>();

    private enum ByRank implements Comparator<String> {
        INSTANCE;

        @Override
        public int compare(String a, String b) {
            return Integer.compare(RANKING.indexOf(a), RANKING.indexOf(b));
        }
    }

    private record Ranked(String name) implements Comparable<Ranked>, Serializable {
        @Override
        public int compareTo(Ranked other) {
            return ByRank.INSTANCE.compare(name, other.name);
        }
    }

    @Test
    void aSortedCollectionKeepsItsElementsThoughTheApplicationsOrderHasChanged() {
        RANKING.addAll(List.of("b", "a"));
        Set<String> names = new TreeSet<>(ByRank.INSTANCE);
        names.addAll(RANKING);
        StoredForm set = (StoredForm) store(names);
        StoredForm map = (StoredForm) store(new TreeMap<>(Map.of(new Ranked("a"), 1, new Ranked("b"), 2)));

        RANKING.clear();

        assertThat(set.restore()).hasToString("[b, a]");
        assertThat(map.restore()).hasToString("{Ranked[name=b]=2, Ranked[name=a]=1}");
    }

    @Test
    void anImmutableGraphIsKeptAsItIs() {
        Price price = new Price("a", BigDecimal.TEN, Instant.EPOCH);
        for (Object value :
                List.of(price, new Pair(price, 0.5, List.of(price)), Map.of("a", Set.of(price)), new Tidy("a", null))) {
            assertThat(store(value)).isSameAs(value);
        }
        assertThat(copy(new Object[] {price})[0]).isSameAs(price);
    }

    @Test
    void aRecordThatItsConstructorWouldChangeOrRejectIsBuiltForEachRead() {
        assertThat(copy(new Counted(0)).generation()).isEqualTo(2);
        StoredForm rejected = (StoredForm) store(new Positive(1));
        assertThatThrownBy(rejected::restore).isInstanceOf(CacheException.class).hasMessageContaining("not positive");
    }

    @Test
    void laterChangesToTheOriginalOrToACopyDoNotShow() {
        byte[] bytes = {1};
        for (Object value : List.of(bytes, List.of(bytes))) {
            bytes[0] = 1;
            String expected = new Outline(value).text();
            StoredForm form = (StoredForm) store(value);
            bytes[0] = 2;
            new Outline(form.restore()).mutable.forEach(array -> ((byte[]) array)[0] = 3);
            assertThat(new Outline(form.restore()).text()).isEqualTo(expected);
        }
    }

    /** Its constructor runs in the middle of a put, and does what another thread might do then. */
    private record Interfering() implements Serializable {
        static final List<Object> LIST = new ArrayList<>();

        Interfering {
            LIST.remove("removed");
        }
    }

    @Test
    void aChangeToAListDuringThePutIsNoticed() {
        Interfering.LIST.addAll(List.of(new Interfering(), "removed", "kept"));

        StoredForm form = (StoredForm) store(Interfering.LIST);

        assertThat(form.restore()).isEqualTo(List.of(new Interfering(), "kept"));
    }

    @Test
    void aViewStaysAViewOfTheCopiedBacking() {
        String[] array = {"a"};
        List<String> list = new ArrayList<>(List.of("a"));
        Object[] copy = copy(new Object[] {Arrays.asList(array), array, Collections.unmodifiableList(list), list});

        ((String[]) copy[1])[0] = "b";
        ((List<?>) copy[3]).clear();

        assertThat(copy[0]).isEqualTo(List.of("b"));
        assertThat(copy[2]).isEqualTo(List.of());
    }

    @Test
    void aDeepGraphIsLeftToSerialization() {
        Bean head = new Bean(0);
        for (int i = 1; i < 150; i++) {
            Bean next = new Bean(i);
            next.first = head;
            head = next;
        }
        assertThat(store(head)).isInstanceOf(Serialized.class);
    }

    @Test
    void sharingDoesNotMultiplyTheWork() {
        Object graph = "leaf";
        for (int i = 0; i < 80; i++) {
            graph = new Pair(graph, 0, graph);
        }
        assertThat(store(graph) == graph).isTrue();
    }

    @Test
    void aPlanDoesNotKeepAnApplicationsLoader() throws ReflectiveOperationException {
        assertCollected(copyInAnApplication());
    }

    @Test
    void thePlansOfLongerLivedClassesDoNotKeepWinnowsLoader() throws Exception {
        assertCollected(copyInAnotherWinnow());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-Djdk.serialFilter=!dev.winnow.**",
                "-Djdk.serialFilterFactory=dev.winnow.internal.copy.Copying$Factory"
            })
    void aFilterOfTheJvmStillApplies(String option) throws Exception {
        ChildJvm.assertSucceeds("-XX:TieredStopAtLevel=1 " + option, Copying.class, "rejected");
    }

    @Test
    void aBeanIsSerializedWithoutTheModuleThatCouldAllocateIt() throws Exception {
        ChildJvm.assertSucceeds("-XX:TieredStopAtLevel=1 --limit-modules java.se", Copying.class, "serialized");
    }

    private static WeakReference<ClassLoader> copyInAnApplication() throws ReflectiveOperationException {
        ClassLoader application = new ApplicationLoader(Box.class);
        Object box = application.loadClass(Box.class.getName()).getConstructor().newInstance();
        assertThat(store(box)).isInstanceOf(Tape.class);
        assertThat(copy(box)).isEqualTo(box);
        return new WeakReference<>(application);
    }

    private static WeakReference<ClassLoader> copyInAnotherWinnow() throws Exception {
        URL[] path = Stream.of(StoredForms.class, CacheException.class)
                .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                .toArray(URL[]::new);
        try (URLClassLoader winnow = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            Object value = new HashMap<>(Map.of(new Box(), Arrays.asList(new Pair("a", 1, new int[0]))));
            Object stored = winnow.loadClass(StoredForms.class.getName())
                    .getMethod("of", Object.class, ClassLoader.class)
                    .invoke(null, value, winnow);
            assertThat(stored.getClass().getName()).isEqualTo(Tape.class.getName());
            return new WeakReference<>(winnow);
        }
    }

    private static void assertCollected(WeakReference<ClassLoader> loader) {
        eventually(() -> {
            System.gc();
            assertThat(loader.refersTo(null)).as("collected").isTrue();
        });
    }

    private static Object store(Object value) {
        return StoredForms.of(value, StoredFormsTest.class.getClassLoader());
    }

    @SuppressWarnings("unchecked")
    private static <T> T copy(T value) {
        return (T) ((Tape) store(value)).restore();
    }
}
