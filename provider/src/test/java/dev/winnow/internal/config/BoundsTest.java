package dev.winnow.internal.config;

import static dev.winnow.internal.config.Fixtures.NAME;
import static dev.winnow.internal.config.Fixtures.code;
import static dev.winnow.internal.config.Fixtures.load;
import static dev.winnow.internal.config.Fixtures.properties;
import static dev.winnow.internal.config.Fixtures.settings;
import static dev.winnow.internal.config.Fixtures.spec;
import static dev.winnow.internal.config.Setting.MAXIMUM_SIZE;
import static dev.winnow.internal.config.Setting.WEIGHER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Properties;
import java.util.function.ToIntBiFunction;
import java.util.function.ToLongBiFunction;
import javax.cache.CacheException;
import javax.cache.configuration.FactoryBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundsTest {
    private static final String LENGTH = Length.class.getName();

    public static class Length implements ToIntBiFunction<String, String> {
        @Override
        public int applyAsInt(String key, String value) {
            return value.length();
        }
    }

    public static class Huge implements ToLongBiFunction<String, String> {
        @Override
        public long applyAsLong(String key, String value) {
            return 1L << 40;
        }
    }

    public static class NeedsArgument extends Length {
        public NeedsArgument(int unused) {}
    }

    @Test
    void strongestBoundReplacesTheOtherKind() {
        Settings settings =
                settings("default.maximum-weight=500", "default.weigher=" + LENGTH, "caches.sized.maximum-size=0");

        CacheSpec weighed = spec(settings, "weighed");
        assertThat(weighed.capacity()).isEqualTo(500);
        assertThat(weighed.find(MAXIMUM_SIZE)).isEmpty();
        assertThat(weighed.hasBuiltInBound()).isFalse();

        var code = code().setMaximumWeight(9, FactoryBuilder.factoryOf(Huge.class));
        CacheSpec sized = settings.specFor("sized", code);
        assertThat(sized.capacity()).isZero();
        assertThat(sized.find(WEIGHER)).isEmpty();
        assertThat(sized.applyTo(code).getSettings()).doesNotContainKeys("maximum-weight", "weigher");
    }

    @Test
    void strongerSourceMayChangeTheKindOfBound() {
        Properties properties = new Properties(properties("caches.a.maximum-weight=5", "caches.a.weigher=" + LENGTH));
        properties.setProperty("winnow.caches.a.maximum-size", "7");

        assertThat(spec(load(properties), "a").get(MAXIMUM_SIZE)).isEqualTo(7);
    }

    @Test
    void weightAndWeigherMayComeFromDifferentLayers() {
        Settings shared = settings("default.maximum-size=3", "default.weigher=" + LENGTH, "caches.a.maximum-weight=8");
        assertThat(weigh(spec(shared, "a"))).isEqualTo(5);
        assertThat(spec(shared, "b").find(WEIGHER)).isEmpty();

        CacheSpec overridden = settings("caches.a.maximum-weight=8")
                .specFor("a", code().setMaximumWeight(1, FactoryBuilder.factoryOf(Huge.class)));
        assertThat(overridden.capacity()).isEqualTo(8);
        assertThat(weigh(overridden)).isEqualTo(1L << 40);
    }

    @Test
    void contradictionsFailWhenTheManagerOpens() {
        assertRefused(
                "one bound", "caches.a.maximum-size=1", "caches.a.maximum-weight=1", "caches.a.weigher=" + LENGTH);
        assertRefused("needs a weigher", "default.maximum-weight=1");
        assertRefused("needs a maximum-weight", "default.weigher=" + LENGTH);
        assertRefused("needs a maximum-weight", "caches.a.weigher=" + LENGTH, "caches.a.maximum-size=1");
    }

    @Test
    void missingHalfThatCodeCouldSupplyFailsWhenTheCacheOpens() {
        Settings settings = settings("caches.a.maximum-weight=1", "caches.b.weigher=" + LENGTH);

        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> spec(settings, "a"))
                .withMessageContainingAll("winnow.caches.a.maximum-weight", "needs a weigher");
        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> spec(settings, "b"))
                .withMessageContainingAll("winnow.caches.b.weigher", "needs a maximum-weight");
    }

    @ParameterizedTest
    @CsvSource({
        "com.acme.Missing, no such class",
        "java.lang.String, not a weigher",
        "java.util.function.ToIntBiFunction, abstract",
        "dev.winnow.internal.config.BoundsTest$NeedsArgument, has no public no-argument constructor"
    })
    void unusableWeigherFailsWhenTheManagerOpens(String className, String cause) {
        assertRefused(cause, "default.maximum-weight=1", "default.weigher=" + className);
    }

    @Test
    void weigherIsResolvedByTheManagersLoader() {
        Properties properties = properties("default.maximum-weight=1", "default.weigher=" + LENGTH);

        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> Settings.load(NAME, ClassLoader.getPlatformClassLoader(), properties))
                .withCauseInstanceOf(ClassNotFoundException.class);
    }

    @Test
    void configurationWithANamedWeigherSurvivesSerialization() throws Exception {
        var applied = spec(settings("default.maximum-weight=9", "default.weigher=" + LENGTH), "a")
                .applyTo(code());
        var bytes = new ByteArrayOutputStream();
        try (var out = new ObjectOutputStream(bytes)) {
            out.writeObject(applied);
        }

        try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            assertThat(in.readObject()).isEqualTo(applied);
        }
        assertThat(weigh(settings().specFor("a", applied))).isEqualTo(5);
    }

    @SuppressWarnings("unchecked")
    private static long weigh(CacheSpec spec) {
        return ((ToLongBiFunction<String, String>) spec.get(WEIGHER).create()).applyAsLong("key", "value");
    }

    private static void assertRefused(String cause, String... lines) {
        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> settings(lines))
                .withMessageContaining(cause);
    }
}
