package dev.winnow.spring;

import dev.winnow.WinnowCachingProvider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.net.URI;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.io.Resource;
import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;

/** Builds Winnow's manager from Boot's properties and customizers, and the beans that share it. */
class BootManagers implements DisposableBean {
    static final String BEAN = "winnowManagers";

    private static final String OPTIONS = "spring.cache.winnow";
    private static final List<String> OPTION_NAMES =
            List.of("transaction-aware", "background-refresh", "bypass-outages", "interceptor");

    private final ConfigurableApplicationContext context;
    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    /** Holds Hibernate's regions where Spring's caching is off or uses another cache. */
    private volatile @Nullable WinnowSpringCacheManager standby;

    BootManagers(ConfigurableApplicationContext context) {
        this.context = context;
        this.beans = context.getBeanFactory();
        this.environment = context.getEnvironment();
    }

    WinnowSpringCacheManager cacheManager() {
        List<String> names = Binder.get(environment)
                .bind("spring.cache.cache-names", Bindable.listOf(String.class))
                .orElseGet(List::of);
        var manager = names.isEmpty() ? new WinnowSpringCacheManager() : new WinnowSpringCacheManager(names);
        manager.setTransactionAware(isTransactionAware());
        manager.setInherited(CaffeineSettings.read(beans, environment, this::hasBudget));
        beans.getBeanProvider(WinnowCacheCustomizer.class).orderedStream().forEach(manager::addCustomizer);
        open(manager);
        customize("CacheManagerCustomizer", manager);
        return manager;
    }

    javax.cache.CacheManager jCacheManager() {
        return shared().getJCacheManager();
    }

    @SuppressWarnings("unchecked") // as the interface declares it
    Object hibernateCustomizer() {
        return BootTypes.customizer(
                BootTypes.find(beans, HibernateSharing.CUSTOMIZER).orElseThrow(),
                properties -> new HibernateSharing(context, this).customize((Map<String, Object>) properties));
    }

    /** Takes the Environment's settings to a manager that Boot's own JCache support opens. */
    Object jCachePropertiesCustomizer() {
        Class<?> type = BootTypes.find(beans, BootTypes.cache("JCachePropertiesCustomizer"))
                .orElseThrow();
        return BootTypes.customizer(type, properties -> {
            if (ManagerChoice.isTheProvider(beans, environment)) {
                try {
                    Properties settings = EnvironmentSettings.read(environment);
                    try (var trial = new WinnowCachingProvider()) {
                        trial.getCacheManager(settingsFile(), beans.getBeanClassLoader(), settings);
                    }
                    settings.forEach(((Properties) properties)::putIfAbsent);
                } catch (CacheException | IllegalArgumentException e) {
                    Report.warn("The Environment's winnow.* settings are not applied: " + e.getMessage());
                }
            }
        });
    }

    /** Returns the application's one manager, or else a manager that Spring's caching does not use. */
    WinnowSpringCacheManager shared() {
        WinnowSpringCacheManager manager = standby;
        if (manager != null) {
            return manager;
        }
        if (!BootTypes.beanNames(beans, WinnowSpringCacheManager.class).isEmpty()) {
            return WinnowSpringCacheManager.behind(beans.getBean(WinnowSpringCacheManager.class));
        }
        manager = new WinnowSpringCacheManager();
        open(manager);
        standby = manager;
        return manager;
    }

    @Override
    public void destroy() {
        WinnowSpringCacheManager manager = standby;
        if (manager != null) {
            manager.close();
        }
    }

    private void open(WinnowSpringCacheManager manager) {
        manager.setEnvironment(environment);
        ClassLoader loader = beans.getBeanClassLoader();
        if (loader != null) {
            manager.setBeanClassLoader(loader);
        }
        String provider = environment.getProperty(ManagerChoice.PROVIDER, "").strip();
        if (!provider.isEmpty() && !provider.equals(WinnowCachingProvider.class.getName())) {
            Report.warn("Winnow's caches do not use " + ManagerChoice.PROVIDER + "=" + provider + ".");
        }
        readSettings(manager); // first, as a wrong setting is no failure of a customizer
        customize("JCacheManagerCustomizer", LentManager.toCustomizers(manager));
    }

    /** The file may be left over from another cache, so a fault in it is reported and does not fail the start. */
    private void readSettings(WinnowSpringCacheManager manager) {
        URI file = settingsFile();
        manager.setUri(file);
        try {
            manager.getJCacheManager();
        } catch (CacheException | IllegalArgumentException e) {
            if (file == null) {
                throw e;
            }
            manager.setUri(null);
            manager.getJCacheManager(); // throws if the fault lies elsewhere
            Report.warn("Winnow applies nothing of " + ManagerChoice.CONFIG + "="
                    + environment.getProperty(ManagerChoice.CONFIG) + ": " + e.getMessage());
        }
    }

    /** Whether the Environment or the settings file states a memory budget. An {@code ehcache.xml} cannot. */
    private boolean hasBudget() {
        if (EnvironmentSettings.statesBudget(EnvironmentSettings.read(environment))) {
            return true;
        }
        String named = environment.getProperty(ManagerChoice.CONFIG, "").strip();
        boolean replacesUsual =
                !named.isEmpty() && !named.endsWith(".xml") && ManagerChoice.isTheProvider(beans, environment);
        return locate(replacesUsual ? named : "classpath:winnow.properties")
                .filter(file -> List.of("file", "jar").contains(String.valueOf(file.getScheme())))
                .filter(BootManagers::statesBudget)
                .isPresent();
    }

    private static boolean statesBudget(URI file) {
        try (InputStream in = file.toURL().openStream()) {
            var settings = new Properties();
            settings.load(in);
            return EnvironmentSettings.statesBudget(settings);
        } catch (IOException | IllegalArgumentException reportedWhenTheManagerOpens) {
            return false;
        }
    }

    private @Nullable URI settingsFile() {
        String location = environment.getProperty(ManagerChoice.CONFIG, "").strip();
        if (location.isEmpty()) {
            return null;
        }
        String setting = ManagerChoice.CONFIG + "=" + location;
        if (!ManagerChoice.isTheProvider(beans, environment)) {
            Report.warn("Winnow does not read " + setting + ", which may be another provider's. Name Winnow in "
                    + ManagerChoice.PROVIDER + " if it should.");
            return null;
        }
        Optional<URI> file = locate(location);
        if (file.isEmpty()) {
            Report.warn("Winnow does not read " + setting + ": there is no such file.");
        }
        return file.orElse(null);
    }

    /** Finds a file by a location such as {@code classpath:ehcache.xml}, and asks no network. */
    Optional<URI> locate(String location) {
        try {
            Resource resource = context.getResource(location);
            URI uri = resource.getURI();
            return "file".equals(uri.getScheme()) && !resource.exists() ? Optional.empty() : Optional.of(uri);
        } catch (IOException missing) {
            return Optional.empty();
        }
    }

    /** Calls Boot's customizers of one kind. One that was written for another cache fails, which is reported. */
    private void customize(String kind, Object manager) {
        BootTypes.find(beans, BootTypes.cache(kind)).ifPresent(type -> {
            Method method = Objects.requireNonNull(ReflectionUtils.findMethod(type, "customize", (Class<?>[]) null));
            List<String> names = new ArrayList<>(BootTypes.beanNames(beans, type));
            var customizers = new IdentityHashMap<Object, String>();
            names.forEach(name -> attempt(kind, name, () -> customizers.put(beans.getBean(name), name)));
            if (customizers.size() == names.size()) {
                beans.getBeanProvider(type)
                        .orderedStream()
                        .forEach(customizer -> attempt(
                                kind,
                                customizers.getOrDefault(
                                        customizer, customizer.getClass().getName()),
                                () -> ReflectionUtils.invokeMethod(method, customizer, manager)));
            } else {
                names.stream()
                        .filter(customizers::containsValue)
                        .forEach(name -> attempt(
                                kind, name, () -> ReflectionUtils.invokeMethod(method, beans.getBean(name), manager)));
            }
        });
    }

    private static void attempt(String kind, String name, Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | LinkageError e) {
            Report.warn(
                    "The " + kind + " bean '" + name + "' does not apply to Winnow's manager, or only in part: " + e);
        }
    }

    /** Reads the adapter's options. They lie outside {@code winnow.*}, where the provider would refuse them. */
    private boolean isTransactionAware() {
        Binder binder = Binder.get(environment);
        binder.bind(OPTIONS, Bindable.mapOf(String.class, String.class))
                .orElseGet(Map::of)
                .keySet()
                .forEach(key -> Assert.state(
                        OPTION_NAMES.stream()
                                .anyMatch(name -> name.replace("-", "").equalsIgnoreCase(key.replaceAll("[-_.]", ""))),
                        () -> "There is no property " + OPTIONS + "." + key + ". Allowed: " + OPTIONS + "."
                                + String.join(", " + OPTIONS + ".", OPTION_NAMES)
                                + ". The settings of caches begin with winnow.default or winnow.caches."));
        return binder.bind(OPTIONS + ".transaction-aware", Boolean.class).orElseGet(() -> false);
    }
}
