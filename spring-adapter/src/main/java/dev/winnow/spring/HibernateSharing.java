package dev.winnow.spring;

import dev.winnow.WinnowCacheManager;
import dev.winnow.WinnowCachingProvider;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.Caching;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanCurrentlyInCreationException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** Gives Hibernate the manager that has the Environment's settings, unless the application has told it of another. */
final class HibernateSharing {
    static final String[] CUSTOMIZER = {
        "org.springframework.boot.autoconfigure.orm.jpa.HibernatePropertiesCustomizer",
        "org.springframework.boot.hibernate.autoconfigure.HibernatePropertiesCustomizer"
    };

    private static final String MANAGER = "hibernate.javax.cache.cache_manager";
    private static final String PROVIDER = "hibernate.javax.cache.provider";
    private static final String LOCATION = "hibernate.javax.cache.uri";

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final BootManagers managers;

    HibernateSharing(ConfigurableApplicationContext context, BootManagers managers) {
        this.beans = context.getBeanFactory();
        this.environment = context.getEnvironment();
        this.managers = managers;
    }

    void customize(Map<String, Object> properties) {
        Map<Object, Object> stated = statedElsewhere();
        stated.putAll(properties);
        try {
            Object given = stated.get(MANAGER);
            if (given instanceof WinnowCacheManager && hasOneAdapter()) {
                WinnowSpringCacheManager adapter = managers.shared();
                if (adapter.getJCacheManager().equals(given)) {
                    properties.put(MANAGER, LentManager.toHibernate(adapter));
                }
            } else if (given == null && usesJCache(stated) && !choosesItsOwn(stated)) {
                shared().ifPresent(manager -> properties.put(MANAGER, manager));
            }
        } catch (BeansException e) {
            if (!e.contains(BeanCurrentlyInCreationException.class)) {
                throw e;
            }
            Report.warn("Hibernate opens a cache manager of its own, without the Environment's winnow.* settings,"
                    + " because Spring's depends on JPA: "
                    + e.getMostSpecificCause().getMessage());
        }
    }

    private Optional<CacheManager> shared() {
        if (hasOneAdapter()) {
            return unlessItHidesCaches(LentManager.toHibernate(managers.shared()));
        }
        if (!BootTypes.beanNames(beans, WinnowSpringCacheManager.class).isEmpty()) {
            Report.warn(
                    "Hibernate opens a cache manager of its own, as there are several. Name one in " + MANAGER + ".");
            return Optional.empty();
        }
        if (!ManagerChoice.isTheProvider(beans, environment)) {
            return Optional.empty();
        }
        CacheManager declared = beans.getBeanProvider(CacheManager.class).getIfUnique();
        if (declared instanceof WinnowCacheManager
                && !ManagerChoice.type(environment).equals("none")) {
            return Optional.of(declared);
        }
        try {
            return unlessItHidesCaches(LentManager.toHibernate(managers.shared()));
        } catch (CacheException | IllegalArgumentException e) {
            Report.warn("The Environment's winnow.* settings do not reach Hibernate's regions: " + e.getMessage());
            return Optional.empty();
        }
    }

    /** An application may have created its regions in the default manager, where Hibernate looks by itself. */
    private Optional<CacheManager> unlessItHidesCaches(CacheManager offered) {
        Set<String> hidden = new TreeSet<>();
        if (ManagerChoice.isTheProvider(beans, environment)
                && offered.getURI().equals(offered.getCachingProvider().getDefaultURI())) {
            Caching.getCachingProvider(WinnowCachingProvider.class.getName())
                    .getCacheManager()
                    .getCacheNames()
                    .forEach(hidden::add);
            offered.getCacheNames().forEach(hidden::remove);
        }
        if (hidden.isEmpty()) {
            return Optional.of(offered);
        }
        Report.warn("Hibernate keeps JCache's default manager, which has the caches " + hidden + " and not the"
                + " Environment's winnow.* settings. Create them in a JCacheManagerCustomizer to share one manager.");
        return Optional.empty();
    }

    private boolean hasOneAdapter() {
        return BootTypes.beanNames(beans, WinnowSpringCacheManager.class).size() == 1;
    }

    /** Without a stated factory, Hibernate takes the only one on the class path. */
    private boolean usesJCache(Map<Object, Object> stated) {
        String factory = text(stated, "hibernate.cache.region.factory_class");
        return factory.isEmpty()
                ? BootTypes.find(beans, "org.hibernate.cache.jcache.internal.JCacheRegionFactory")
                        .isPresent()
                : factory.toLowerCase(Locale.ROOT).contains("jcache");
    }

    /** To name the very file that Spring's manager reads is to ask for that manager. */
    private boolean choosesItsOwn(Map<Object, Object> stated) {
        String provider = text(stated, PROVIDER);
        String location = text(stated, LOCATION);
        if (provider.isEmpty() && location.isEmpty()) {
            return false;
        }
        if (!provider.isEmpty() && !provider.equals(WinnowCachingProvider.class.getName())) {
            if (BootTypes.find(beans, provider).isPresent()) {
                return true;
            }
            Report.warn(PROVIDER + " is " + provider + ", which is not on the class path.");
            return !location.isEmpty() && !isSpringsFile(location);
        }
        if (isSpringsFile(location)) {
            return false;
        }
        if (!ManagerChoice.keysUnder("winnow", environment).isEmpty()) {
            Report.warn("The Environment's winnow.* settings do not reach Hibernate's regions, as "
                    + (location.isEmpty() ? PROVIDER : LOCATION) + " gives Hibernate a manager of its own. Remove it,"
                    + " and name any file in " + ManagerChoice.CONFIG + ".");
        }
        return true;
    }

    private boolean isSpringsFile(String location) {
        String springs = environment.getProperty(ManagerChoice.CONFIG, "").strip();
        if (location.isEmpty() || springs.isEmpty()) {
            return false;
        }
        Optional<URI> file = managers.locate(location.replaceFirst("^classpath://", "classpath:"));
        return file.isPresent() && file.equals(managers.locate(springs));
    }

    private Map<Object, Object> statedElsewhere() {
        try {
            Map<Object, Object> stated = new LinkedHashMap<>(
                    PropertiesLoaderUtils.loadAllProperties("hibernate.properties", beans.getBeanClassLoader()));
            stated.putAll(System.getProperties());
            return stated;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read hibernate.properties", e);
        }
    }

    private static String text(Map<Object, Object> stated, String key) {
        return Objects.toString(stated.get(key), "").strip();
    }
}
