package dev.winnow.spring;

import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.support.NullValue;

/** Shows a user's lifetime function null in place of Spring's marker for it. */
@SuppressWarnings("try") // Its close only passes the call on, and may throw whatever the function's does.
final class NullAwareLifetime implements BiFunction<Object, Object, @Nullable Duration>, AutoCloseable {
    private final BiFunction<Object, @Nullable Object, @Nullable Duration> function;

    @SuppressWarnings("unchecked") // Only the nullness of the value differs, as the customizer's contract says.
    private NullAwareLifetime(BiFunction<?, ?, @Nullable Duration> function) {
        this.function = (BiFunction<Object, @Nullable Object, @Nullable Duration>) function;
    }

    /** Wraps the lifetime function of a configuration, if it has one. */
    static void install(WinnowConfiguration<Object, Object> configuration) {
        var factory = configuration.getLifetimeFactory();
        if (factory != null) {
            configuration.setLifetimeFactory(() -> new NullAwareLifetime(factory.create()));
        }
    }

    @Override
    public @Nullable Duration apply(Object key, Object stored) {
        return function.apply(key, stored instanceof NullValue ? null : stored);
    }

    /** A cache closes what its factories made. */
    @Override
    public void close() throws Exception {
        if (function instanceof AutoCloseable closeable) {
            closeable.close();
        }
    }
}
