package dev.winnow.internal.remote;

import dev.winnow.ValueCodec;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.config.Setting;
import dev.winnow.internal.support.CacheLog;
import dev.winnow.internal.support.Resources;
import dev.winnow.internal.support.Text;
import java.io.File;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.Comparator;
import java.util.stream.Stream;
import javax.cache.CacheException;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.spi.CachingProvider;
import org.jspecify.annotations.Nullable;

/** Reads the settings of a near cache, and makes what they name. Its errors name the setting and the cache. */
final class RemoteSettings {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration DEFAULT_LIFETIME = Duration.ofHours(1);
    private static final String CLASSPATH = "classpath";

    private final CacheSpec spec;
    private final ClassLoader loader;
    private final Setting<String> providerSetting;
    private final Setting<URI> uriSetting;

    RemoteSettings(CacheSpec spec, ClassLoader loader) {
        this.spec = spec;
        this.loader = loader;
        this.providerSetting = spec.isClustered() ? Setting.CLUSTER_PROVIDER : Setting.SHARED_PROVIDER;
        this.uriSetting = spec.isClustered() ? Setting.CLUSTER_URI : Setting.SHARED_URI;
    }

    RemoteConnection.Caller caller() {
        String subject = "The %s cache %s of %s"
                .formatted(
                        spec.isClustered() ? "clustered" : "shared",
                        Text.quote(spec.name()),
                        spec.get(providerSetting));
        return new RemoteConnection.Caller(
                subject,
                spec.isClustered(),
                spec.find(Setting.CLUSTER_TIMEOUT).orElse(DEFAULT_TIMEOUT),
                new CacheLog(spec.name()));
    }

    CachingProvider newProvider() {
        CachingProvider provider = create(providerSetting, CachingProvider.class);
        if (provider instanceof WinnowCachingProvider) {
            throw new CacheException(subject(providerSetting) + " must be a CachingProvider other than Winnow's own");
        }
        return provider;
    }

    @Nullable
    ValueCodec newCodec() {
        return spec.find(Setting.CLUSTER_CODEC).isEmpty() ? null : create(Setting.CLUSTER_CODEC, ValueCodec.class);
    }

    /**
     * The URI of the provider's manager. Redisson reads only URLs, so it gets that of a {@code classpath:} resource. Other
     * providers get what was written, which Hazelcast makes a part of each cache's name.
     */
    URI uriFor(CachingProvider provider) {
        URI uri = spec.find(uriSetting).orElse(null);
        if (uri == null) {
            return provider.getDefaultURI();
        }
        boolean needsUrl = provider.getClass().getName().startsWith("org.redisson.");
        if (CLASSPATH.equals(uri.getScheme())) {
            URL resource = loader.getResource(uri.getSchemeSpecificPart().replaceFirst("^/+", ""));
            if (resource == null) {
                throw new CacheException(subject(uriSetting) + " names a resource that is not on the class path");
            }
            return needsUrl ? URI.create(resource.toString().replace(" ", "%20")) : uri;
        }
        if ("file".equals(uri.getScheme()) || (needsUrl && !uri.isAbsolute())) {
            File file = new File(uri.isOpaque() ? uri.getSchemeSpecificPart() : uri.getPath());
            if (uri.getAuthority() == null && !file.exists()) {
                throw new CacheException(subject(uriSetting) + " names a file that does not exist");
            }
            return uri.isAbsolute() ? uri : file.toURI();
        }
        return uri;
    }

    /** The lifetime of a clustered cache's entries. Reads on one instance cannot extend it for all, so none does. */
    Duration lifetime(CompleteConfiguration<?, ?> configuration) {
        return Stream.of(Setting.EXPIRE_AFTER_WRITE, Setting.EXPIRE_AFTER_ACCESS)
                .flatMap(setting -> spec.find(setting).stream())
                .min(Comparator.naturalOrder())
                .orElseGet(() -> lifetimeByPolicy(configuration));
    }

    private Duration lifetimeByPolicy(CompleteConfiguration<?, ?> configuration) {
        Resources resources = new Resources(new CacheLog(spec.name()));
        try {
            var duration =
                    resources.create(configuration.getExpiryPolicyFactory()).getExpiryForCreation();
            return duration == null || duration.isEternal()
                    ? DEFAULT_LIFETIME
                    : Duration.ofNanos(duration.getTimeUnit().toNanos(duration.getDurationAmount()));
        } finally {
            resources.releaseAll();
        }
    }

    private <T> T create(Setting<String> setting, Class<T> type) {
        try {
            Class<?> named = Class.forName(spec.get(setting), false, loader);
            if (!type.isAssignableFrom(named)) {
                throw new CacheException(subject(setting) + " must be a " + type.getSimpleName());
            }
            return named.asSubclass(type).getConstructor().newInstance();
        } catch (ClassNotFoundException e) {
            throw new CacheException(subject(setting) + " is not on the class path", e);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new CacheException(subject(setting) + " could not be created: " + e, e);
        }
    }

    private String subject(Setting<?> setting) {
        return "The %s %s of the cache %s"
                .formatted(setting, Text.quote(spec.get(setting).toString()), Text.quote(spec.name()));
    }
}
