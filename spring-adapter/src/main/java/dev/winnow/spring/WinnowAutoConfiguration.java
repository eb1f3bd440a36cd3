package dev.winnow.spring;

import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.List;
import java.util.Map;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.cache.CacheManager;
import org.springframework.cache.interceptor.CacheAspectSupport;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.Assert;

/**
 * Gives a Spring Boot application that has {@code @EnableCaching} a {@link WinnowSpringCacheManager}, and registers
 * Micrometer meters for every bean of that class.
 *
 * <p>It declares no manager if the application has its own {@link CacheManager} or a bean named {@code cacheResolver},
 * or if {@code spring.cache.type} or {@code spring.cache.jcache.*} asks for one of Boot's. The class is public only so
 * that you can exclude it or order other auto-configurations around it.
 */
@AutoConfiguration(
        beforeName = {
            "org.springframework.boot.autoconfigure.cache.CacheAutoConfiguration", // Boot 3
            "org.springframework.boot.cache.autoconfigure.CacheAutoConfiguration" // Boot 4
        })
@EnableCacheScans
public final class WinnowAutoConfiguration {
    private static final String TRANSACTION_AWARE = "spring.cache.winnow.transaction-aware";

    WinnowAutoConfiguration() {}

    @Bean
    @Conditional(NoOtherCacheIsChosen.class)
    @ConditionalOnBean(CacheAspectSupport.class)
    @ConditionalOnMissingBean(value = CacheManager.class, name = "cacheResolver")
    WinnowSpringCacheManager cacheManager(Environment environment, ObjectProvider<WinnowCacheCustomizer> customizers) {
        Binder binder = Binder.get(environment);
        List<String> names = binder.bind("spring.cache.cache-names", Bindable.listOf(String.class))
                .orElseGet(List::of);
        var manager = names.isEmpty() ? new WinnowSpringCacheManager() : new WinnowSpringCacheManager(names);
        manager.setTransactionAware(isTransactionAware(binder));
        customizers.orderedStream().forEach(manager::addCustomizer);
        return manager;
    }

    /** Reads the adapter's one option. It lies outside {@code winnow.*}, where the provider would refuse it. */
    private static boolean isTransactionAware(Binder binder) {
        binder.bind("spring.cache.winnow", Bindable.mapOf(String.class, String.class))
                .orElseGet(Map::of)
                .keySet()
                .forEach(key -> Assert.state(
                        key.replaceAll("[-_.]", "").matches("(?i)transactionAware|backgroundRefresh"),
                        () -> "There is no property spring.cache.winnow." + key + ". Allowed: " + TRANSACTION_AWARE
                                + ", " + InterceptorInstaller.BACKGROUND_REFRESH
                                + ". The settings of caches begin with winnow.default or winnow.caches."));
        return binder.bind(TRANSACTION_AWARE, Boolean.class).orElseGet(() -> false);
    }

    /** Boot's own binding would miss every cache that is created after start-up. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "io.micrometer.core.instrument.binder.MeterBinder")
    static class Metrics {
        @Bean
        MeterBinder winnowCacheMeters(ListableBeanFactory beans) {
            return registry -> beans.getBeansOfType(WinnowSpringCacheManager.class)
                    .forEach((name, manager) -> CacheMeters.bindAll(name, manager, registry));
        }
    }

    static final class NoOtherCacheIsChosen extends SpringBootCondition {
        @Override
        public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
            Environment environment = context.getEnvironment();
            String type = environment.getProperty("spring.cache.type", "").strip();
            if (!type.isEmpty()) {
                return new ConditionOutcome(type.equalsIgnoreCase("winnow"), "spring.cache.type is " + type);
            }
            for (String key : List.of("spring.cache.jcache.config", "spring.cache.jcache.provider")) {
                if (!environment.getProperty(key, "").isBlank()) {
                    return ConditionOutcome.noMatch(key + " asks for Boot's JCache support");
                }
            }
            return ConditionOutcome.match("no other cache is chosen");
        }
    }
}
