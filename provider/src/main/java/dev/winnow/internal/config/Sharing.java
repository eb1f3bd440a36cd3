package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The values of the settings that make a near cache. */
final class Sharing {
    /** The {@code expire-after-write} under a {@code shared-provider}, if none is stated. */
    static final Duration LOCAL_LIFETIME = Duration.ofMinutes(1);

    /** The class is loaded only by a cache that uses it. */
    static final ValueType<String> PROVIDER = new ValueType<>(
            String.class, "the name of a CachingProvider class, or none", (text, loader) -> text, Sharing::className);

    static final ValueType<URI> ADDRESS = new ValueType<>(
            URI.class, "a URI that the remote provider accepts", (text, loader) -> uri(text), UnaryOperator.identity());

    static final ValueType<String> CODEC =
            new ValueType<>(String.class, "the name of a ValueCodec class", (text, loader) -> text, Sharing::className);

    private Sharing() {}

    /** Whether a value of {@code shared-provider} or {@code cluster-provider} names a provider. */
    static boolean isOn(@Nullable Object provider) {
        return provider instanceof String name && !name.equalsIgnoreCase("none");
    }

    /** Whether the layers of one cache, strongest first, make it a near cache. */
    static boolean isOnIn(List<Layer> layers) {
        return providerIn(layers).isPresent();
    }

    /** The setting that makes a cache a near cache. The strongest layer that states either of the two decides. */
    static Optional<Setting<?>> providerIn(List<Layer> layers) {
        return layers.stream()
                .filter(layer -> layer.statesAny(Setting.PROVIDERS))
                .findFirst()
                .flatMap(layer -> Setting.PROVIDERS.stream()
                        .filter(setting -> isOnIn(layer, setting))
                        .findFirst());
    }

    static boolean isOnIn(Layer layer, Setting<?> provider) {
        return layer.states(provider) && isOn(layer.value(provider));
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
