package dev.winnow.spring;

import static dev.winnow.spring.Boot.cache;
import static dev.winnow.spring.Boot.cachingApplication;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.cache.Cache;
import org.springframework.context.annotation.Bean;
import org.springframework.expression.spel.standard.SpelExpressionParser;

class ActuatorTest {
    @RegisterExtension
    final Boot boot = new Boot();

    @ParameterizedTest
    @ValueSource(strings = {"spring.cache.cache-names=books", "spring.cache.winnow.transaction-aware=true"})
    void aCacheHasTheStandardMetersWhetherItIsCreatedAtStartOrLater(String property) {
        var context = boot.start(property, "winnow.default.maximum-size=2", "winnow.default.policy=lru");
        var registry = context.getBean(MeterRegistry.class);
        Cache books = cache(context, "books");

        List.of(1, 2, 3, 4, 5).forEach(id -> books.put(id, "book"));
        List.of(1, 5, 5, 5, 5).forEach(books::get);

        assertThat(counted(registry, "cache.gets", "result", "hit")).isEqualTo(4);
        assertThat(counted(registry, "cache.gets", "result", "miss")).isEqualTo(1);
        assertThat(counted(registry, "cache.puts")).isEqualTo(5);
        assertThat(counted(registry, "cache.evictions")).isEqualTo(3);
        var size = registry.get("cache.size").gauge();
        assertThat(size.value()).isEqualTo(2);
        assertThat(size.getId().getTags())
                .containsExactly(
                        Tag.of("cache", "books"), Tag.of("cache.manager", "cacheManager"), Tag.of("name", "books"));
    }

    @Test
    void theLoadMetersShowTheCachesFigures() {
        var context = boot.start("spring.cache.cache-names=books");
        var registry = context.getBean(MeterRegistry.class);
        Cache books = cache(context, "books");

        books.get(1, () -> "Emma");
        books.get(2, () -> "Persuasion");
        assertThatThrownBy(() -> books.get(3, () -> {
                    throw new IllegalStateException("down");
                }))
                .isInstanceOf(Cache.ValueRetrievalException.class);

        assertThat(counted(registry, "cache.load", "result", "success")).isEqualTo(2);
        assertThat(counted(registry, "cache.load", "result", "failure")).isEqualTo(1);
        assertThat(registry.get("cache.load.duration").timeGauge().value(TimeUnit.NANOSECONDS))
                .isPositive()
                .isCloseTo(
                        (double) Boot.nativeCache(context, "books")
                                .stats()
                                .loadTime()
                                .toNanos(),
                        within(1.0));
    }

    @Test
    void theMetersOfADeclaredManagerFollowACacheThatIsCreatedAgain() {
        var context = boot.start(cachingApplication(OwnManager.class), "winnow.caches.books.policy=lru");
        var size = context.getBean(MeterRegistry.class)
                .get("cache.size")
                .tag("cache.manager", "shelf")
                .gauge();

        context.getBean(WinnowSpringCacheManager.class).getJCacheManager().destroyCache("books");
        assertThat(size.value()).isZero();
        cache(context, "books").put(1, "Emma");

        assertThat(size.value()).isEqualTo(1);
    }

    @Test
    void theCachesEndpointListsAndClears() {
        var context = boot.start("spring.jmx.enabled=true", "management.endpoints.jmx.exposure.include=caches");
        Cache books = cache(context, "books");
        books.put(1, "Emma");
        Object endpoint = context.getBean("cachesEndpoint");

        assertThat(call(endpoint, "cache('books', null).cacheManager")).isEqualTo("cacheManager");
        assertThat(call(endpoint, "caches().cacheManagers['cacheManager'].caches.size()"))
                .isEqualTo(1);
        assertThat(call(endpoint, "clearCache('books', null)")).isEqualTo(true);
        assertThat(books.get(1)).isNull();
    }

    /** The endpoint's class is in another package on each Boot line. */
    private static Object call(Object endpoint, String expression) {
        return new SpelExpressionParser().parseExpression(expression).getValue(endpoint);
    }

    private static double counted(MeterRegistry registry, String meter, String... tags) {
        return registry.get(meter).tags(tags).functionCounter().count();
    }

    static class OwnManager {
        @Bean
        WinnowSpringCacheManager shelfCacheManager() {
            return new WinnowSpringCacheManager();
        }
    }
}
