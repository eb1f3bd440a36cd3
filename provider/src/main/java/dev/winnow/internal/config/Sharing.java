package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The values of the settings that make a near cache. */
final class Sharing {
    /** The {@code expire-after-write} of a near cache that states none. */
    static final Duration LOCAL_LIFETIME = Duration.ofMinutes(1);

    /** The class is loaded only by a cache that uses it. */
    static final ValueType<String> PROVIDER = new ValueType<>(
            String.class, "the name of a CachingProvider class, or none", (text, loader) -> text, Sharing::className);

    static final ValueType<URI> ADDRESS = new ValueType<>(
            URI.class, "a URI that the shared-provider accepts", (text, loader) -> uri(text), UnaryOperator.identity());

    private Sharing() {}

    /** Whether a value of {@code shared-provider} names a provider. */
    static boolean isOn(@Nullable Object provider) {
        return provider instanceof String name && !name.equalsIgnoreCase("none");
    }

    /** Whether the layers of one cache, strongest first, make it a near cache. */
    static boolean isOnIn(List<Layer> layers) {
        return layers.stream()
                .filter(layer -> layer.states(Setting.SHARED_PROVIDER))
                .limit(1)
                .anyMatch(layer -> isOn(layer.value(Setting.SHARED_PROVIDER)));
    }

    private static String className(String text) {
        String name = Text.unquote(text);
        if (name.isEmpty() || !name.chars().allMatch(c -> c == '.' || Character.isJavaIdentifierPart(c))) {
            throw new IllegalArgumentException("It is not the name of a class.");
        }
        return name;
    }

    private static URI uri(String text) {
        try {
            return new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("It is not a URI: " + e.getReason() + ".", e);
        }
    }
}
