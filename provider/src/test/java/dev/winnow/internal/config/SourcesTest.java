package dev.winnow.internal.config;

import static dev.winnow.EvictionPolicy.LRU;
import static dev.winnow.EvictionPolicy.MFU;
import static dev.winnow.internal.config.Fixtures.LOADER;
import static dev.winnow.internal.config.Fixtures.properties;
import static dev.winnow.internal.config.Fixtures.spec;
import static dev.winnow.internal.config.Setting.EXPIRE_AFTER_WRITE;
import static dev.winnow.internal.config.Setting.MANAGEMENT;
import static dev.winnow.internal.config.Setting.POLICY;
import static dev.winnow.internal.config.Setting.STATISTICS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Properties;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class SourcesTest {
    @TempDir
    Path folder;

    @Test
    void systemPropertiesOverrideTheManagersWhichOverrideTheFile() throws IOException {
        Path file = Files.writeString(folder.resolve("my settings.properties"), """
                winnow.caches.layered.policy=lru
                winnow.caches.layered.maximum-size=1
                winnow.caches.layered.statistics=true
                """);
        Properties manager = properties("caches.layered.policy=mru", "caches.layered.maximumSize=2");
        System.setProperty("winnow.caches.layered.policy", "mfu");
        try {
            CacheSpec spec = spec(Settings.load(file.toUri(), LOADER, manager), "layered");

            assertThat(spec.get(POLICY)).isEqualTo(MFU);
            assertThat(spec.capacity()).isEqualTo(2);
            assertThat(spec.get(STATISTICS)).isTrue();
        } finally {
            System.clearProperty("winnow.caches.layered.policy");
        }
    }

    @Test
    void propertiesMayHoldObjectsAndInheritDefaults() {
        Properties properties = new Properties(properties("default.maximumSize=1", "default.management=true"));
        properties.put("winnow.default.maximum-size", 25);
        properties.put("winnow.default.policy", LRU);
        properties.put("winnow.default.expire-after-write", Duration.ofSeconds(3));
        properties.put(42, "a key that is not text");
        properties.put("other.key", new Object());

        CacheSpec spec = spec(Fixtures.load(properties), "a");

        assertThat(spec.capacity()).isEqualTo(25);
        assertThat(spec.get(POLICY)).isEqualTo(LRU);
        assertThat(spec.get(EXPIRE_AFTER_WRITE)).hasSeconds(3);
        assertThat(spec.get(MANAGEMENT)).isTrue();
    }

    @Test
    void inheritedObjectThatCannotBeReadIsReported() {
        Properties defaults = new Properties();
        defaults.put("winnow.default.maximum-size", 25);

        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> Fixtures.load(new Properties(defaults)))
                .withMessageContainingAll("winnow.default.maximum-size", "not a String");
    }

    @Test
    void classPathFileAppliesOnlyWhenTheUriIsAName() throws IOException {
        Files.writeString(folder.resolve("winnow.properties"), "winnow.caches.implicit.policy=lru");
        Files.writeString(folder.resolve("other.properties"), "winnow.caches.named.policy=lru");
        Files.createDirectory(folder.resolve("a folder"));
        try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            for (String name : new String[] {"winnow://default", "urn:caches", "just-a-name"}) {
                assertThat(load(name, loader).declaredCaches()).containsExactly("implicit");
            }
            for (String file : new String[] {"classpath:other.properties", "CLASSPATH:/other.properties"}) {
                assertThat(load(file, loader).declaredCaches()).containsExactly("named");
            }
            assertThatThrownBy(() -> load("classpath:a%20folder", loader)).hasMessageContaining("directory");
        }
    }

    @Test
    void jarEntryIsReadAfreshEachTime() throws IOException {
        for (String name : new String[] {"first", "second"}) {
            URI entry = URI.create(jarWith("winnow.caches." + name + ".policy=lru") + "conf/cache.properties");

            assertThat(Fixtures.load(entry).declaredCaches()).containsExactly(name);
        }
    }

    @Test
    void unreadableFileIsAnError() throws IOException {
        assertUnreadable(folder.resolve("missing").toUri().toString(), "does not exist");
        assertUnreadable("file:missing.properties", "does not exist");
        assertUnreadable("classpath:missing.properties", "does not exist");
        assertUnreadable(folder.toUri().toString(), "directory");
        assertUnreadable(jarWith("") + "conf/", "directory");
        assertUnreadable(jarWith("") + "missing", "not found");
    }

    @Test
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void nothingIsFetchedFromANetwork() throws IOException {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        try (var server = ServerSocketChannel.open().bind(new InetSocketAddress(loopback, 0))) {
            server.configureBlocking(false);
            String host = "//127.0.0.1:" + server.socket().getLocalPort();

            assertThat(load("http:" + host + "/a.properties", LOADER).declaredCaches())
                    .isEmpty();
            assertUnreadable("file:" + host + "/a.properties", "network");
            assertUnreadable("file://" + host + "/a.properties", "network");
            assertUnreadable("jar:http:" + host + "/a.jar!/a.properties", "network");
            assertUnreadable("jar:jar:http:" + host + "/a.jar!/b.jar!/a.properties", "network");
            assertUnreadable("jar:nested:" + host + "/a.jar/!b.jar!/a.properties", "network");
            assertThat(server.accept()).isNull();
        }
    }

    private String jarWith(String content) throws IOException {
        Path jar = folder.resolve("app.jar");
        try (var out = new ZipOutputStream(Files.newOutputStream(jar))) {
            out.putNextEntry(new ZipEntry("conf/"));
            out.putNextEntry(new ZipEntry("conf/cache.properties"));
            out.write(content.getBytes(UTF_8));
        }
        return "jar:" + jar.toUri() + "!/";
    }

    private static void assertUnreadable(String uri, String cause) {
        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> load(uri, LOADER))
                .withMessageContainingAll("Cannot read the settings file", cause);
    }

    private static Settings load(String uri, ClassLoader loader) {
        return Settings.load(URI.create(uri), loader, new Properties());
    }
}
