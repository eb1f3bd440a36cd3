package dev.winnow.internal.management;

import static dev.winnow.testing.Threads.race;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.testing.TestProvider;
import java.net.URI;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.configuration.MutableConfiguration;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest {
    private static final MutableConfiguration<String, String> MONITORED = new MutableConfiguration<String, String>()
            .setStatisticsEnabled(true)
            .setManagementEnabled(true);

    private final Set<ObjectName> earlier = Beans.ofAllCaches();

    @AutoClose
    private final TestProvider provider = new TestProvider();

    @Test
    void beansAreRegisteredOnceHoweverTheCacheCameToBe() {
        WinnowCacheManager manager =
                provider.manager("winnow.caches.declared.statistics=true", "winnow.caches.declared.management=true");
        List<Cache<?, ?>> caches = List.of(
                manager.getCache("declared"),
                manager.createCache("created", MONITORED),
                manager.getOrCreateCache("got", MONITORED),
                manager.createCache("switched", new MutableConfiguration<String, String>()));
        assertThat(beans()).hasSize(9);
        for (Cache<?, ?> cache : caches) {
            race(2, thread -> {
                manager.enableStatistics(cache.getName(), true);
                manager.enableManagement(cache.getName(), true);
            });
            assertThat(beans()).containsAll(namesOf(cache));
        }
        assertThat(beans()).hasSize(12);
    }

    @Test
    void beansFollowTheirSwitches() {
        WinnowCacheManager manager = provider.manager();
        Cache<String, String> cache = manager.createCache("cache", MONITORED);
        manager.enableManagement("cache", false);
        assertThat(beans()).containsExactly(Beans.nameOf(Beans.STATISTICS, cache));
        manager.enableManagement("cache", true);
        manager.enableStatistics("cache", false);
        assertThat(beans())
                .containsExactlyInAnyOrder(Beans.nameOf(Beans.CONFIGURATION, cache), Beans.nameOf(Beans.POLICY, cache));
    }

    @Test
    void noBeanRemainsAfterAnyKindOfClose() {
        WinnowCacheManager manager = provider.manager();
        manager.createCache("closed", MONITORED).close();
        manager.createCache("destroyed", MONITORED);
        manager.destroyCache("destroyed");
        assertThat(beans()).isEmpty();
        manager.createCache("open", MONITORED);
        manager.close();
        assertThat(beans()).isEmpty();
    }

    @RepeatedTest(20)
    void noBeanRemainsOfACacheWhoseCreationRacesClose() {
        WinnowCacheManager manager = provider.manager();
        race(2, thread -> {
            if (thread == 0) {
                manager.close();
            } else {
                Throwable refusal = catchThrowable(() -> manager.createCache("cache", MONITORED));
                assertThat(refusal == null || refusal instanceof IllegalStateException)
                        .as("%s", refusal)
                        .isTrue();
            }
        });
        assertThat(beans()).isEmpty();
    }

    @Test
    void aSecondCloseOrAFailedCreationLeavesTheSuccessorsBeans() {
        WinnowCacheManager manager = provider.manager();
        Cache<String, String> first = manager.createCache("cache", MONITORED);
        first.close();
        Cache<String, String> successor = manager.createCache("cache", MONITORED);
        first.close();
        assertThatThrownBy(() -> manager.createCache("cache", MONITORED)).isInstanceOf(CacheException.class);
        assertThat(beans()).isEqualTo(namesOf(successor));
    }

    @Test
    void aNameThatPassedToAnotherOwnerIsLeftAlone() throws JMException {
        Cache<String, String> first = provider.manager().createCache("cache", MONITORED);
        for (ObjectName name : beans()) {
            Beans.SERVER.unregisterMBean(name);
        }
        try (TestProvider other = new TestProvider()) {
            Cache<String, String> second = other.manager().createCache("cache", MONITORED);
            first.close();
            assertThat(beans()).isEqualTo(namesOf(second));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a*b?\"c:d", "com.acme.Book", "default", "bücher-本", "", " ", "a,type=b", "a\nb", "*", "a\\"})
    void anyCacheNameWorks(String name) throws JMException {
        WinnowCacheManager manager = provider.manager();
        manager.createCache(name, MONITORED).put("a", "b");
        assertThat(manager.getCacheNames()).containsExactly(name);
        assertThat(beans()).hasSize(3).allSatisfy(bean -> {
            assertThat(bean.isPattern()).isFalse();
            assertThat(bean.getKeyPropertyList()).containsOnlyKeys("type", "CacheManager", "Cache");
        });
        ObjectName policy = beans().stream()
                .filter(bean -> bean.getDomain().equals("dev.winnow"))
                .findAny()
                .orElseThrow();
        assertThat(Beans.SERVER.getAttribute(policy, "Size")).isEqualTo(1L);
        manager.destroyCache(name);
        assertThat(beans()).isEmpty();
    }

    @Test
    void managersWithTheSameUriAndNamesKeepTheirOwnBeans() {
        Cache<String, String> first = provider.manager().createCache("cache", MONITORED);
        first.put("a", "b");
        try (TestProvider other = new TestProvider()) {
            Cache<String, String> second = other.manager().createCache("cache", MONITORED);
            assertThat(namesOf(second)).isEqualTo(namesOf(first));
            assertThat(beans()).hasSize(6);
            second.close();
            assertThat(beans()).isEqualTo(namesOf(first));
            assertThat(Beans.statistics(first).getCachePuts()).isOne();

            second.getCacheManager().createCache("cache", MONITORED);
            first.close();
            assertThat(beans()).hasSize(3).doesNotContainAnyElementsOf(namesOf(first));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"books", "com.acme.Book", "com.acme.Book$Page", "default", "report-pages", "two words", "bücher"
            })
    void micrometerFindsOrdinaryNames(String name) {
        try (WinnowCachingProvider real = new WinnowCachingProvider()) {
            for (URI uri : List.of(real.getDefaultURI(), URI.create("urn:acme:caches/main"))) {
                Cache<String, String> cache = real.getCacheManager(uri, null).createCache(name, MONITORED);
                cache.put("a", "b");
                assertThat(Beans.statistics(cache).getCachePuts()).isOne();
            }
        }
    }

    private Set<ObjectName> beans() {
        return Beans.ofAllCaches().stream()
                .filter(name -> !earlier.contains(name))
                .collect(Collectors.toSet());
    }

    private static Set<ObjectName> namesOf(Cache<?, ?> cache) {
        return Stream.of(Beans.STATISTICS, Beans.CONFIGURATION, Beans.POLICY)
                .map(kind -> Beans.nameOf(kind, cache))
                .collect(Collectors.toSet());
    }
}
