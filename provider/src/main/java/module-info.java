/** Winnow, a JCache provider with a choice of eviction policies. */
module dev.winnow {
    requires transitive cache.api;
    requires transitive java.management;
    requires java.xml;
    requires static com.google.errorprone.annotations;
    requires static org.jspecify;

    exports dev.winnow;

    provides javax.cache.spi.CachingProvider with
            dev.winnow.WinnowCachingProvider;
}
