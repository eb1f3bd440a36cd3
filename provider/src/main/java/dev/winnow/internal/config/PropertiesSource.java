package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import javax.cache.CacheException;

/** Takes Winnow's statements out of a {@link Properties} object. */
final class PropertiesSource {
    private PropertiesSource() {}

    /** Returns two sources, the stronger first: the object's own entries, and those that it inherits from its defaults. */
    static List<List<Statement>> read(String source, Properties properties) {
        Map<String, Statement> own = new TreeMap<>();
        properties.forEach((key, value) -> {
            if (key instanceof CharSequence && Key.isOurs(key.toString())) {
                own.put(key.toString(), new Statement(source, key.toString(), value));
            }
        });

        List<Statement> inherited = new ArrayList<>();
        for (String key : allKeys(properties)) {
            if (Key.isOurs(key) && !own.containsKey(key)) {
                inherited.add(inherit("the defaults of " + source, key, properties));
            }
        }
        return List.of(List.copyOf(own.values()), inherited);
    }

    /** Returns the statements that are not Winnow's, as far as they are strings. */
    static List<Statement> others(String source, Properties properties) {
        return properties.stringPropertyNames().stream()
                .filter(key -> !Key.isOurs(key))
                .sorted()
                .map(key -> new Statement(source, key, properties.getProperty(key, "")))
                .toList();
    }

    private static Statement inherit(String source, String key, Properties properties) {
        String value = properties.getProperty(key);
        if (value == null) {
            throw new CacheException("Invalid setting " + Text.quote(key) + " in " + source
                    + ". The value is not a String, and Properties reveals no other kind of default.");
        }
        return new Statement(source, key, value);
    }

    private static Collection<String> allKeys(Properties properties) {
        Collection<String> keys = new TreeSet<>(properties.stringPropertyNames());
        try {
            Collections.list(properties.propertyNames()).forEach(key -> keys.add(key.toString()));
            return keys;
        } catch (ClassCastException keyThatIsNoString) {
            return keys;
        }
    }
}
