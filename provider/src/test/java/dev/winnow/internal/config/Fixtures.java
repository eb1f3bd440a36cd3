package dev.winnow.internal.config;

import dev.winnow.WinnowConfiguration;
import java.net.URI;
import java.util.Properties;

/** Short ways to state settings in a test. */
final class Fixtures {
    static final URI NAME = URI.create("winnow://default");
    static final ClassLoader LOADER = Fixtures.class.getClassLoader();

    private Fixtures() {}

    /** Each line is a key without its {@code winnow.} prefix, an equals sign and a value. */
    static Properties properties(String... lines) {
        Properties properties = new Properties();
        for (String line : lines) {
            String[] parts = line.split("=", 2);
            properties.setProperty("winnow." + parts[0], parts[1]);
        }
        return properties;
    }

    static Settings settings(String... lines) {
        return load(properties(lines));
    }

    static Settings load(Properties properties) {
        return Settings.load(NAME, LOADER, properties);
    }

    static Settings load(URI uri) {
        return Settings.load(uri, LOADER, new Properties());
    }

    static WinnowConfiguration<String, String> code() {
        return new WinnowConfiguration<>();
    }

    static CacheSpec spec(Settings settings, String cacheName) {
        return settings.specFor(cacheName, code());
    }
}
