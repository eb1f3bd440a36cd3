package dev.winnow.spring;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;

/**
 * A cache other than Winnow that an application has configured.
 *
 * @param type its value of {@code spring.cache.type}
 * @param evidence the properties and beans that configure it
 * @param usable whether Boot could build it, which it cannot from what a removed library has left behind
 */
record OtherCache(String type, List<String> evidence, boolean usable) {
    /** Lists them in Boot's order of preference. */
    static List<OtherCache> find(ConfigurableListableBeanFactory beans, Environment environment) {
        var search = new Search(beans, environment);
        return Stream.of(
                        new OtherCache("generic", search.beans("org.springframework.cache.Cache"), true),
                        new OtherCache(
                                "hazelcast",
                                search.has("com.hazelcast.spring.cache.HazelcastCacheManager")
                                        ? search.beans("com.hazelcast.core.HazelcastInstance")
                                        : List.of(),
                                true),
                        new OtherCache(
                                "couchbase",
                                search.evidence("couchbase", "CouchbaseCacheManagerBuilderCustomizer"),
                                search.hasBean("org.springframework.data.couchbase.CouchbaseClientFactory")),
                        new OtherCache(
                                "infinispan",
                                search.keys("infinispan"),
                                search.has("org.infinispan.spring.embedded.provider.SpringEmbeddedCacheManager")),
                        new OtherCache(
                                "redis",
                                concat(
                                        search.evidence("redis", "RedisCacheManagerBuilderCustomizer"),
                                        search.beans("org.springframework.data.redis.cache.RedisCacheConfiguration")),
                                search.hasBean("org.springframework.data.redis.connection.RedisConnectionFactory")),
                        new OtherCache(
                                "cache2k",
                                search.evidence("cache2k", "Cache2kBuilderCustomizer"),
                                search.has("org.cache2k.extra.spring.SpringCache2kCacheManager")),
                        new OtherCache("ehcache", search.keys("ehcache"), false))
                .filter(cache -> !cache.evidence().isEmpty())
                .toList();
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    private record Search(ConfigurableListableBeanFactory factory, Environment environment) {
        List<String> evidence(String type, String customizer) {
            return concat(keys(type), beans(BootTypes.cache(customizer)));
        }

        List<String> keys(String type) {
            return ManagerChoice.keysUnder("spring.cache." + type, environment);
        }

        List<String> beans(String... typeNames) {
            return BootTypes.beanNames(factory, typeNames).stream()
                    .map(name -> "bean '" + name + "'")
                    .toList();
        }

        boolean hasBean(String typeName) {
            return !beans(typeName).isEmpty();
        }

        boolean has(String typeName) {
            return BootTypes.find(factory, typeName).isPresent();
        }
    }
}
