package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToLongBiFunction;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.cache.Cache;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;

class WinnowSpringCacheManagerTest {
    private final List<GenericApplicationContext> contexts = new ArrayList<>();

    @AfterEach
    void closeContexts() {
        contexts.forEach(GenericApplicationContext::close);
    }

    @Test
    void createsACacheOnFirstUse() {
        var manager = start(Map.of());
        assertThat(manager.getCacheNames()).isEmpty();

        Cache books = manager.getCache("books");

        assertThat(manager.getCache("books")).isSameAs(books);
        assertThat(manager.getCacheNames()).containsExactly("books");
        assertThat(books.getNativeCache()).isSameAs(manager.getJCacheManager().getCache("books"));
    }

    @Test
    void aFixedListIsCreatedAtStartAndKeptTo() {
        var manager = start(new WinnowSpringCacheManager(List.of("books", "authors")), Map.of());

        assertThat(manager.getCache("boks")).isNull();
        assertThat(manager.getCacheNames()).containsExactly("books", "authors");
        assertThat(manager.getJCacheManager().getCacheNames()).containsExactlyInAnyOrder("books", "authors");
    }

    @Test
    void evenADeclaredCacheStoresByReferenceAndHasItsBeans() throws JMException {
        var manager = start(Map.of("winnow.caches.books.policy", "mru"));
        assertThat(manager.getCacheNames()).containsExactly("books");
        var unserializable = new Object();

        manager.getCache("books").put(1, unserializable);

        assertThat(manager.getCache("books").get(1).get()).isSameAs(unserializable);
        assertThat(nativeCache(manager, "books").policy()).isEqualTo(EvictionPolicy.MRU);
        assertThat(beansOf("books"))
                .extracting(name -> name.getKeyProperty("type"))
                .containsExactlyInAnyOrder("CacheStatistics", "CacheConfiguration", "CachePolicy");
    }

    @Test
    void theUsersDefaultsOverrideTheAdapters() throws JMException {
        var manager = start(Map.of("winnow.default.statistics", "false", "winnow.default.management", "false"));

        manager.getCache("books");

        assertThat(beansOf("books")).isEmpty();
    }

    @Test
    void theEnvironmentOverridesTheFileOnTheContextsClassPath(@TempDir Path classes) throws IOException {
        Files.writeString(
                classes.resolve("winnow.properties"), "winnow.default.policy=mfu\nwinnow.default.maximum-size=5");
        try (var loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            var manager = new WinnowSpringCacheManager();
            var context = contextOf(manager, Map.of("winnow.default.maximum-size", "7"));
            context.setClassLoader(loader);
            context.refresh();

            assertThat(nativeCache(manager, "books").policy()).isEqualTo(EvictionPolicy.MFU);
            assertThat(nativeCache(manager, "books").capacity()).isEqualTo(7);
        }
    }

    @Test
    void aMisspeltSettingFailsTheStart() {
        assertThatThrownBy(() -> start(Map.of("winnow.default.polcy", "mru")))
                .hasMessageContaining("winnow.default.polcy");
    }

    @Test
    void aFailedStartLeavesNoBeans() throws JMException {
        var manager = new WinnowSpringCacheManager(List.of("books", "weightless"));

        assertThatThrownBy(() -> start(manager, Map.of("winnow.caches.weightless.maximum-weight", "5")))
                .hasMessageContaining("weigher");
        assertThat(beansOf("books")).isEmpty();
    }

    @Test
    void settingsThatComeTooLateAreNotIgnored() {
        try (var manager = new WinnowSpringCacheManager()) {
            manager.getCache("books");

            assertThatThrownBy(() -> start(manager, Map.of("winnow.default.policy", "mru")))
                    .hasMessageContainingAll("winnow.default.policy", "setEnvironment");
        }
    }

    @Test
    void servesATypedCacheThatWasCreatedInCodeBeforeTheContextStarted() {
        var manager = new WinnowSpringCacheManager();
        ToLongBiFunction<Integer, String> length = (id, title) -> title.length();
        var context = contextOf(manager, Map.of("winnow.default.policy", "mru"));
        manager.setEnvironment(context.getEnvironment());
        var books = manager.getJCacheManager()
                .createCache(
                        "books",
                        new WinnowConfiguration<Integer, String>()
                                .setTypes(Integer.class, String.class)
                                .setMaximumWeight(100, () -> length));
        context.refresh();

        manager.getCache("books").put(1, "Emma");

        assertThat(books.stats().weight()).isEqualTo(4);
        assertThat(books.policy()).isEqualTo(EvictionPolicy.MRU);
    }

    @Test
    void aDestroyedCacheIsCreatedAgain() {
        var manager = start(Map.of());
        manager.getCache("books").put(1, "Emma");

        manager.getJCacheManager().destroyCache("books");

        assertThat(manager.getCache("books").get(1)).isNull();
    }

    @Test
    void cachingGoesOnAfterABorrowerClosesTheJCacheManager() {
        var manager = start(Map.of("winnow.default.policy", "mru"));
        manager.getCache("books").put(1, "Emma");

        manager.getJCacheManager().close();

        assertThat(manager.getCache("books").get(1)).isNull();
        assertThat(nativeCache(manager, "books").policy()).isEqualTo(EvictionPolicy.MRU);
    }

    @Test
    void optionsThatComeTooLateAreNotIgnored() {
        var manager = start(Map.of());
        manager.getCache("books");

        assertThatIllegalStateException()
                .isThrownBy(() -> manager.setTransactionAware(true))
                .withMessageContaining("books");
        assertThatIllegalStateException().isThrownBy(() -> manager.addCustomizer((name, configuration) -> {}));
    }

    @Test
    void twoContextsNeitherShareNorCloseEachOthersCaches() {
        Cache first = start(Map.of()).getCache("books");
        Cache second = start(Map.of()).getCache("books");
        first.put(1, "Emma");
        second.put(1, "Ulysses");
        assertThat(first.get(1, String.class)).isEqualTo("Emma");

        contexts.get(0).close();

        assertThat(second.get(1, String.class)).isEqualTo("Ulysses");
    }

    @Test
    void closingTheContextClosesEverything() throws JMException {
        var manager = start(Map.of());
        var jcacheManager = manager.getJCacheManager();
        manager.getCache("books");

        closeContexts();

        assertThat(jcacheManager.isClosed()).isTrue();
        assertThat(beansOf("books")).isEmpty();
        assertThatIllegalStateException().isThrownBy(() -> manager.getCache("books"));
    }

    @Test
    void anInterruptedLoadLeavesTheThreadInterrupted() {
        Cache books = start(Map.of()).getCache("books");

        assertThatThrownBy(() -> books.get(1, () -> {
                    throw new InterruptedException();
                }))
                .hasCauseInstanceOf(InterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void anotherThreadsInterruptFailsALoadOrRefreshAndLeavesTheCallerAlone() {
        Cache books = start(Map.of("winnow.default.refresh-after-write", "1ms")).getCache("books");
        var theirs = CompletableFuture.supplyAsync(InterruptedException::new).join();
        var failures = new AtomicInteger();
        Callable<String> loader = () -> {
            failures.incrementAndGet();
            throw new IllegalStateException(theirs);
        };

        assertThatThrownBy(() -> books.get(1, loader)).hasRootCause(theirs);
        books.put(1, "old");
        while (failures.get() < 2) {
            assertThat(books.get(1, loader)).isEqualTo("old");
        }
        assertThat(Thread.interrupted()).isFalse();
    }

    private WinnowSpringCacheManager start(Map<String, Object> settings) {
        return start(new WinnowSpringCacheManager(), settings);
    }

    private WinnowSpringCacheManager start(WinnowSpringCacheManager manager, Map<String, Object> settings) {
        contextOf(manager, settings).refresh();
        return manager;
    }

    private GenericApplicationContext contextOf(WinnowSpringCacheManager manager, Map<String, Object> settings) {
        var context = new GenericApplicationContext();
        context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", settings));
        context.registerBean(WinnowSpringCacheManager.class, () -> manager);
        contexts.add(context);
        return context;
    }

    private static WinnowCache<?, ?> nativeCache(WinnowSpringCacheManager manager, String name) {
        return (WinnowCache<?, ?>) manager.getCache(name).getNativeCache();
    }

    private static Set<ObjectName> beansOf(String cacheName) throws JMException {
        return ManagementFactory.getPlatformMBeanServer()
                .queryNames(new ObjectName("*:Cache=" + cacheName + ",*"), null);
    }
}
