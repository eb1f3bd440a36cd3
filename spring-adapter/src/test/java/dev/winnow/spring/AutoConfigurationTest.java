package dev.winnow.spring;

import static dev.winnow.spring.Boot.application;
import static dev.winnow.spring.Boot.cache;
import static dev.winnow.spring.Boot.cachingApplication;
import static dev.winnow.spring.Boot.nativeCache;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.EvictionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.cache.interceptor.CacheInterceptor;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionSynchronizationUtils;

class AutoConfigurationTest {
    @RegisterExtension
    final Boot boot = new Boot();

    @Test
    void enablingCachingIsEnough() throws Exception {
        var context = boot.start(cachingApplication(Library.class));
        var library = context.getBean(Library.class);

        library.find(1, () -> "Emma");

        assertThat(library.find(1, () -> "again")).isEqualTo("Emma");
        assertThat(nativeCache(context, Library.CACHE).stats().hits()).isEqualTo(1);
    }

    @Test
    void aPropertyLeavesSpringsInterceptorInPlace() throws Exception {
        var context = boot.start(cachingApplication(Library.class), "spring.cache.winnow.interceptor=false");
        var library = context.getBean(Library.class);

        library.find(1, () -> "Emma");

        assertThat(library.find(1, () -> "again")).isEqualTo("Emma");
        assertThat(context.getBean("cacheInterceptor")).isExactlyInstanceOf(CacheInterceptor.class);
    }

    @Test
    void aSwitchThatIsNeitherTrueNorFalseIsNamed() {
        assertThatThrownBy(() -> boot.start("spring.cache.winnow.interceptor=spring"))
                .hasStackTraceContaining("spring.cache.winnow.interceptor must be true or false");
    }

    @Test
    void withoutEnableCachingThereIsNoManager() {
        assertThat(boot.start(application()).getBeansOfType(CacheManager.class)).isEmpty();
    }

    @Test
    void theApplicationsOwnManagerIsTheOnlyOne() {
        var context = boot.start(cachingApplication(ConcurrentMapCacheManager.class));

        assertThat(context.getBean(CacheManager.class)).isInstanceOf(ConcurrentMapCacheManager.class);
    }

    @ParameterizedTest
    @CsvSource({
        "spring.cache.type=none, NoOpCacheManager",
        "spring.cache.type=simple, ConcurrentMapCacheManager",
        "spring.cache.type=jcache, JCacheCacheManager",
        "spring.cache.jcache.provider=dev.winnow.WinnowCachingProvider, JCacheCacheManager",
        "spring.cache.type=winnow, WinnowSpringCacheManager"
    })
    void bootsPropertiesChooseTheManager(String property, String manager) {
        assertThat(boot.start(property).getBean(CacheManager.class).getClass().getSimpleName())
                .isEqualTo(manager);
    }

    @Test
    void cacheNamesAreTheOnlyCaches() {
        var manager = boot.start("spring.cache.cache-names=books, authors").getBean(CacheManager.class);

        assertThat(manager.getCacheNames()).containsExactly("books", "authors");
        assertThat(manager.getCache("boks")).isNull();
    }

    @Test
    void customizersRunInOrderBetweenTheDefaultsAndTheCachesOwnSettings() {
        var context = boot.start(
                cachingApplication(Customizers.class), "winnow.default.policy=lru", "winnow.caches.pages.policy=fbr");

        assertThat(nativeCache(context, "books").policy()).isEqualTo(EvictionPolicy.MRU);
        assertThat(nativeCache(context, "books").capacity()).isEqualTo("books".length());
        assertThat(nativeCache(context, "pages").policy()).isEqualTo(EvictionPolicy.FBR);
    }

    @Test
    void twoApplicationsNeitherShareNorCloseEachOthersCaches() {
        var first = boot.start("spring.cache.cache-names=books", "winnow.default.maximum-size=1");
        var second = boot.start("spring.cache.cache-names=books", "winnow.default.maximum-size=2");
        cache(second, "books").put(1, "Ulysses");
        assertThat(cache(first, "books").get(1)).isNull();
        var firstBooks = nativeCache(first, "books");

        first.close();

        assertThat(firstBooks.isClosed()).isTrue();
        assertThat(cache(second, "books").get(1, String.class)).isEqualTo("Ulysses");
        assertThat(nativeCache(second, "books").capacity()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, false"})
    void aTransactionAwareWriteWaitsForTheCommit(boolean aware, boolean commit) {
        Cache books = cache(boot.start("spring.cache.winnow.transaction-aware=" + aware), "books");

        TransactionSynchronizationManager.initSynchronization();
        try {
            books.put(1, "Emma");
            assertThat(books.get(1) == null).isEqualTo(aware);
            if (commit) {
                TransactionSynchronizationUtils.triggerAfterCommit();
            }
        } finally {
            TransactionSynchronizationManager.clearSynchronization();
        }

        assertThat(books.get(1) != null).isEqualTo(commit || !aware);
    }

    @Test
    void aMisspeltKeyFailsTheStartAndIsNamed() {
        for (String key : List.of("winnow.caches.books.polcy", "spring.cache.winnow.transactional")) {
            assertThatThrownBy(() -> boot.start(key + "=true")).hasMessageContainingAll(key, "Allowed:");
        }
    }

    static class Customizers {
        @Bean
        @Order(2)
        WinnowCacheCustomizer later() {
            return (name, configuration) -> configuration.setPolicy(EvictionPolicy.MRU);
        }

        @Bean
        @Order(1)
        WinnowCacheCustomizer earlier() {
            return (name, configuration) ->
                    configuration.setPolicy(EvictionPolicy.MFU).setMaximumSize(name.length());
        }
    }
}
