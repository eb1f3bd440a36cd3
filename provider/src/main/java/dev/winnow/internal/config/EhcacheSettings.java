package dev.winnow.internal.config;

import dev.winnow.internal.ehcache.CacheDefinition;
import dev.winnow.internal.ehcache.EhcacheFile;
import dev.winnow.internal.support.Text;
import java.net.URL;
import java.util.List;
import java.util.Optional;

/** An {@code ehcache.xml} as a source of settings, and the warnings of what in it does not take effect. */
record EhcacheSettings(String location, EhcacheFile file) {
    private static final String USUAL_NAME = "ehcache.xml";

    /** Ehcache 2 finds such a file by itself and Ehcache 3 does not, so either reading of it would be a guess. */
    static void warnIfUnnamed(ClassLoader loader) {
        URL found = loader.getResource(USUAL_NAME);
        if (found != null) {
            warn("The file " + Text.quote(found.toString()) + " is not read, since nothing names it. To apply it, give"
                    + " classpath:ehcache.xml as the manager's URI, spring.cache.jcache.config or"
                    + " hibernate.javax.cache.uri.");
        }
    }

    void warnOfLosses() {
        file.report(Precedence::mustKeepEverything)
                .ifPresent(report -> warn("Part of " + Text.quote(location) + " is not applied. " + report));
    }

    /** The scope is the default one, which has no say in the bound or expiry of Hibernate's timestamps. */
    Optional<Layer> layerFor(String cacheName) {
        return file.definitionOf(cacheName)
                .map(cache -> Settings.layerOf(Scope.DEFAULT, source(cache), cache.settings()));
    }

    /** A default that replaces a declared cache's own bound or lifetime was probably meant for the other caches. */
    void warnIfOverridden(String cacheName, Layer own, List<Layer> stronger) {
        if (!file.declaredCaches().contains(cacheName) || Precedence.mustKeepEverything(cacheName)) {
            return;
        }
        for (Setting<?> setting : List.of(
                Setting.MAXIMUM_SIZE,
                Setting.MAXIMUM_MEMORY,
                Setting.EXPIRE_AFTER_WRITE,
                Setting.EXPIRE_AFTER_ACCESS)) {
            List<Setting<?>> rivals = Precedence.rivalsOf(setting);
            stronger.stream()
                    .filter(layer -> own.states(setting) && layer.statesAny(rivals))
                    .findFirst()
                    .filter(layer -> layer.scope().isDefault())
                    .ifPresent(layer -> rivals.stream()
                            .filter(rival ->
                                    layer.states(rival) && !layer.value(rival).equals(own.value(setting)))
                            .forEach(rival -> layer.origin(rival)
                                    .warn("It overrides " + own.origin(setting) + ". The cache is "
                                            + Text.quote(cacheName) + ".")));
        }
    }

    private String source(CacheDefinition cache) {
        return Text.quote(location) + ", line " + cache.line();
    }

    private static void warn(String message) {
        System.getLogger("dev.winnow").log(System.Logger.Level.WARNING, message);
    }
}
