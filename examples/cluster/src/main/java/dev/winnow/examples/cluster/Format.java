package dev.winnow.examples.cluster;

import java.util.Locale;
import java.util.Map;

/** The two ways to use an engine, each with its own pair of settings. */
enum Format {
    /** Winnow encodes the entries, and keeps the instances coherent. */
    CLUSTER,
    /** The entries are plain, so that other programs can use them too. */
    SHARED;

    Map<String, Object> settings(String provider, String uri) {
        String prefix = "winnow.default." + name().toLowerCase(Locale.ROOT);
        return Map.of(prefix + "-provider", provider, prefix + "-uri", uri);
    }
}
