package dev.winnow;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.winnow.internal.manager.ManagerRegistry;
import dev.winnow.internal.time.Ticker;
import java.net.URI;
import java.util.Properties;
import javax.cache.configuration.OptionalFeature;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/**
 * Winnow's entry point, which {@link javax.cache.Caching} finds on the class path or the module path.
 *
 * <p>A manager's URI names its settings file if the scheme is {@code file:}, {@code jar:} or {@code classpath:}. Any other
 * URI is only a name, and then {@code winnow.properties} on the class path applies, if there is one.
 */
public final class WinnowCachingProvider implements CachingProvider {
    private static final URI DEFAULT_URI = URI.create("winnow:default");

    private final ManagerRegistry managers = new ManagerRegistry(this, Ticker.system());

    /** Creates a provider. It shares no managers with any other instance. */
    public WinnowCachingProvider() {}

    @Override
    public WinnowCacheManager getCacheManager(
            @Nullable URI uri, @Nullable ClassLoader classLoader, @Nullable Properties properties) {
        return managers.getOrOpen(
                orDefault(uri), orDefault(classLoader), requireNonNullElseGet(properties, this::getDefaultProperties));
    }

    @Override
    public WinnowCacheManager getCacheManager(@Nullable URI uri, @Nullable ClassLoader classLoader) {
        return getCacheManager(uri, classLoader, null);
    }

    @Override
    public WinnowCacheManager getCacheManager() {
        return getCacheManager(null, null, null);
    }

    @Override
    public ClassLoader getDefaultClassLoader() {
        return requireNonNullElseGet(getClass().getClassLoader(), ClassLoader::getSystemClassLoader);
    }

    @Override
    public URI getDefaultURI() {
        return DEFAULT_URI;
    }

    @Override
    public Properties getDefaultProperties() {
        return new Properties();
    }

    @Override
    public void close() {
        managers.closeIf(manager -> true);
    }

    @Override
    public void close(@Nullable ClassLoader classLoader) {
        managers.closeIf(manager -> manager.getClassLoader() == orDefault(classLoader));
    }

    @Override
    public void close(@Nullable URI uri, @Nullable ClassLoader classLoader) {
        managers.close(orDefault(uri), orDefault(classLoader));
    }

    @Override
    public boolean isSupported(OptionalFeature feature) {
        return feature == OptionalFeature.STORE_BY_REFERENCE;
    }

    private static URI orDefault(@Nullable URI uri) {
        return requireNonNullElse(uri, DEFAULT_URI);
    }

    private ClassLoader orDefault(@Nullable ClassLoader classLoader) {
        return requireNonNullElseGet(classLoader, this::getDefaultClassLoader);
    }
}
