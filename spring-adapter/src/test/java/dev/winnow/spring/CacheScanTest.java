package dev.winnow.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.EvictionPolicy;
import dev.winnow.ScanPolicy;
import dev.winnow.WinnowCache;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;

class CacheScanTest {
    @RegisterExtension
    final Boot boot = new Boot();

    @Test
    void underBootAScanLeavesTheHotEntriesAndShowsInTheMeters() {
        var context = start("winnow.default.policy=lru", "winnow.default.maximum-size=20");
        var registry = context.getBean(MeterRegistry.class);

        assertScanIsConfined(context);

        assertThat(registry.get("cache.region.hit.ratio")
                        .tag("region", "MRU")
                        .gauge()
                        .value())
                .isEqualTo(pages(context).stats().hits() / 200.0)
                .isPositive();
        assertThat(registry.get("cache.victims").functionCounters().stream()
                        .mapToLong(bin -> (long) bin.count())
                        .sum())
                .isEqualTo(pages(context).stats().evictions())
                .isPositive();
        assertThat(registry.get("cache.decay").functionTimer().count()).isZero();
        assertThat(registry.get("cache.reads.dropped.ratio").gauge().value()).isZero();
    }

    @Test
    void inPlainSpringOneAnnotationEnablesIt() {
        try (var context = new AnnotationConfigApplicationContext(PlainSpring.class, Pages.class, Reports.class)) {
            assertScanIsConfined(context);
        }
    }

    @Test
    void anUnknownCacheIsNamedAndTheOtherScansAreClosed() {
        var context = start("spring.cache.cache-names=pages");

        assertThatThrownBy(context.getBean(Reports.class)::misspelt).hasMessageContaining("\"pgaes\"");

        context.getBean(Pages.class).page(1);
        assertThat(pages(context).size()).isEqualTo(1);
    }

    @Test
    void eachCallOfATunedMethodIsAPass() {
        var context = start();
        Reports reports = context.getBean(Reports.class);

        reports.pass(1, 8);
        reports.pass(2, 1);

        assertThat(pages(context).frequency(1)).isEqualTo(4);
        assertThat(pages(context).containsKey(2))
                .as("a page that the gate refused")
                .isFalse();
    }

    @Test
    void aBadTuningNamesItsMethod() {
        assertThatThrownBy(start().getBean(Reports.class)::mistuned).hasMessageContainingAll("mistuned", "\"often\"");
    }

    @Test
    void theMethodsOwnResultIsInsideItsScan() {
        var context = start();

        context.getBean(Reports.class).once(1);

        assertThat(pages(context).size()).isZero();
    }

    @Test
    void yamlsListsAndItsOffAreUnderstood() {
        var context = start(
                "winnow.default.shadow[0]=mru",
                "winnow.default.shadow[1]=mfu",
                "winnow.default.decay=false",
                "winnow.default.admission=false");

        assertThat(pages(context).stats().shadowHitRatios()).containsOnlyKeys(EvictionPolicy.MRU, EvictionPolicy.MFU);
    }

    private ApplicationContext start(String... properties) {
        return boot.start(Boot.cachingApplication(Pages.class, Reports.class), properties);
    }

    private static void assertScanIsConfined(ApplicationContext context) {
        IntStream.range(0, 10).forEach(context.getBean(Pages.class)::page);

        context.getBean(Reports.class).readAll();
        context.getBean(Reports.class).readAll();

        assertThat(pages(context).size()).isEqualTo(15);
        assertThat(IntStream.range(0, 10)).allMatch(pages(context)::containsKey);
    }

    @SuppressWarnings("unchecked")
    private static WinnowCache<Object, Object> pages(ApplicationContext context) {
        return (WinnowCache<Object, Object>)
                context.getBean(CacheManager.class).getCache("pages").getNativeCache();
    }

    @EnableCaching
    @EnableCacheScans
    static class PlainSpring {
        @Bean
        WinnowSpringCacheManager cacheManager() {
            return new WinnowSpringCacheManager();
        }
    }

    static class Pages {
        @Cacheable("pages")
        public String page(int number) {
            return "page " + number;
        }
    }

    static class Reports {
        private final Pages pages;

        Reports(Pages pages) {
            this.pages = pages;
        }

        @CacheScan(cacheNames = "pages", policy = ScanPolicy.MRU, size = 5)
        public void readAll() {
            IntStream.range(100, 200).forEach(pages::page);
        }

        @CacheScan(
                cacheNames = {"pages", "pgaes"},
                policy = ScanPolicy.BYPASS,
                size = 0)
        public void misspelt() {}

        @CacheScan(cacheNames = "pages", policy = ScanPolicy.MFU, size = 1, decay = "pass", admission = "tinylfu")
        public void pass(int page, int reads) {
            IntStream.range(0, reads).forEach(read -> pages.page(page));
        }

        @CacheScan(cacheNames = "pages", policy = ScanPolicy.MFU, size = 1, decay = "often")
        public void mistuned() {}

        @Cacheable("pages")
        @CacheScan(cacheNames = "pages", policy = ScanPolicy.BYPASS, size = 0)
        public String once(int number) {
            return "once " + number;
        }
    }
}
