package dev.winnow.spring;

import dev.winnow.WinnowConfiguration;

/**
 * Gives caches what only code can say, such as a listener or a lifetime that depends on the value. Under Spring Boot,
 * declare one as a bean; otherwise pass it to {@link WinnowSpringCacheManager#addCustomizer}.
 *
 * <pre>{@code
 * @Bean
 * WinnowCacheCustomizer tokenLifetimes() {
 *     return (name, configuration) -> {
 *         if (name.equals("tokens")) {
 *             configuration.setLifetimeFactory(() -> (key, value) -> value instanceof Token t ? t.timeLeft() : null);
 *         }
 *     };
 * }
 * }</pre>
 *
 * <p>A lifetime function sees a cached null as null. Other callbacks see Spring's {@code NullValue}.
 */
@FunctionalInterface
public interface WinnowCacheCustomizer {
    /**
     * Adjusts a cache that is about to be created. What it states overrides {@code winnow.default.*} and yields to
     * {@code winnow.caches.<name>.*}. Threads that race to create one cache may each call this; one result is used.
     *
     * @param cacheName the name of the cache
     * @param configuration what earlier customizers have stated, to be changed in place
     */
    void customize(String cacheName, WinnowConfiguration<Object, Object> configuration);
}
