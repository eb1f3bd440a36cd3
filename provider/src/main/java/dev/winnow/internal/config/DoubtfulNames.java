package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Warns of valid keys that probably name another cache than was meant. Any text is a name, so none can be refused. */
final class DoubtfulNames {
    /** Words that people put before {@code .policy}, and the setting that they then mean. */
    private static final Map<String, Setting<?>> KINDS_OF_POLICY =
            Map.of("shadow", Setting.SHADOW, "eviction", Setting.POLICY);

    private static final Pattern OUTER_DOTS = Pattern.compile("^\\.|\\.$");
    private static final Pattern BRACKETS = Pattern.compile("^\\[(.+)]$|^<(.+)>$");

    private DoubtfulNames() {}

    /** Checks all the layers of a manager. */
    static void warn(List<Layer> layers) {
        boolean hasDefaults = layers.stream().anyMatch(layer -> layer.scope().isDefault());
        for (Layer layer : layers) {
            for (Setting<?> setting : Setting.all()) {
                if (layer.states(setting) && !layer.scope().isDefault()) {
                    String name = layer.scope().name() + (layer.scope().isExact() ? "" : "*");
                    String advice = advice(name, setting, hasDefaults);
                    if (advice != null) {
                        layer.origin(setting)
                                .warn("It sets " + setting + " for a cache named " + Text.quote(name) + ". " + advice);
                    }
                }
            }
        }
    }

    private static @Nullable String advice(String name, Setting<?> setting, boolean hasDefaults) {
        if (name.indexOf('\uFFFD') >= 0) {
            return "Part of that name was lost in a change of encoding. Type it again.";
        }
        String decoded = Encodings.undoMisreading(name);
        if (!decoded.equals(name)) {
            return "That looks like UTF-8 read as Latin-1. " + suggest(decoded, setting);
        }
        if (name.equalsIgnoreCase("default") && !hasDefaults) {
            return Text.suggest("winnow.default." + setting);
        }
        int dot = name.lastIndexOf('.');
        Setting<?> dotted = dot > 0 && dot < name.length() - 1 ? dotted(name.substring(dot + 1), setting) : null;
        if (dotted != null) {
            return suggest(name.substring(0, dot), dotted);
        }
        String plain = BRACKETS.matcher(OUTER_DOTS.matcher(Text.unquote(name)).replaceAll(""))
                .replaceFirst("$1$2");
        return plain.equals(name) || plain.isEmpty() ? null : suggest(plain, setting);
    }

    /** The setting that the last two segments of a key spell together, as {@code trial.policy} does. */
    private static @Nullable Setting<?> dotted(String word, Setting<?> setting) {
        Setting<?> joined = Setting.find(word + setting);
        return joined == null && setting == Setting.POLICY ? KINDS_OF_POLICY.get(Text.fold(word)) : joined;
    }

    private static String suggest(String name, Setting<?> setting) {
        return Text.suggest("winnow.caches." + name + "." + setting);
    }
}
