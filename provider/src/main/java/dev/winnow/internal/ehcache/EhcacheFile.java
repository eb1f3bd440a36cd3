package dev.winnow.internal.ehcache;

import dev.winnow.internal.support.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The caches of one {@code ehcache.xml}. Nothing changes once it has been read. */
public final class EhcacheFile {
    private static final String VERSION_3 = "http://www.ehcache.org/v3";

    /** What the manager as a whole does not get. */
    final Set<String> losses = new LinkedHashSet<>();

    private final Map<String, CacheDefinition> named = new LinkedHashMap<>();
    private final Set<String> declared = new LinkedHashSet<>();
    private @Nullable CacheDefinition others;

    private EhcacheFile() {}

    /** Reads decoded text, or throws with the line and the cause. The loader finds key and value types. */
    public static EhcacheFile read(String text, ClassLoader loader) throws IOException {
        return read(XmlParser.parse(text), loader);
    }

    /** Does the same for bytes in the encoding that the file declares. */
    public static EhcacheFile read(byte[] bytes, ClassLoader loader) throws IOException {
        return read(XmlParser.parse(bytes), loader);
    }

    private static EhcacheFile read(Element root, ClassLoader loader) throws IOException {
        EhcacheFile file = new EhcacheFile();
        try {
            if (root.name().equals("config") && root.namespace().equals(VERSION_3)) {
                new Version3(root, loader).readInto(file);
            } else if (root.name().equals("ehcache")) {
                new Version2(root).readInto(file);
            } else {
                throw new IOException("It is XML, but not Ehcache's: the root element <" + root.name()
                        + "> is neither <config xmlns=\"" + VERSION_3
                        + "\"> nor <ehcache>. Winnow's own settings are in Java's properties format.");
            }
        } catch (InvalidXmlException e) {
            throw new IOException(e.getMessage(), e);
        }
        List<CacheDefinition> all = new ArrayList<>(file.named.values());
        Optional.ofNullable(file.others).ifPresent(all::add);
        long share = Tiers.safeShare(
                all.stream().filter(cache -> cache.tiers.isTiered()).count());
        all.forEach(cache -> cache.applyTiers(share));
        return file;
    }

    /** {@return the caches that exist without being created} */
    public Set<String> declaredCaches() {
        return Collections.unmodifiableSet(declared);
    }

    /** {@return what applies to the cache of a name} */
    public Optional<CacheDefinition> definitionOf(String cacheName) {
        return Optional.ofNullable(named.getOrDefault(cacheName, others));
    }

    /**
     * Names each cache and what it does not get, if there is any such thing.
     *
     * @param keepsEverything tells the names of the caches to which no bound or expiry is applied
     */
    public Optional<String> report(Predicate<String> keepsEverything) {
        Map<Set<String>, List<String>> subjects = new LinkedHashMap<>();
        named.forEach((name, cache) -> {
            Set<String> lost = cache.allLosses();
            if (keepsEverything.test(name) && cache.isLimited()) {
                lost.retainAll(cache.losses);
                lost.add(
                        "a bound, tier or expiry (Hibernate serves stale query results if this region loses an entry)");
            }
            subjects.computeIfAbsent(lost, any -> new ArrayList<>()).add(Text.quote(name));
        });
        if (others != null) {
            subjects.computeIfAbsent(others.allLosses(), any -> new ArrayList<>())
                    .add("Any cache that it does not name");
        }
        subjects.computeIfAbsent(losses, any -> new ArrayList<>()).add("The manager");
        subjects.remove(Set.<String>of());
        StringJoiner report = new StringJoiner(" ");
        subjects.forEach((lost, names) -> report.add(String.join(", ", names) + (names.size() == 1 ? " does" : " do")
                + " not get: " + String.join("; ", lost) + "."));
        return subjects.isEmpty() ? Optional.empty() : Optional.of(report.toString());
    }

    void declare(Value name, String cacheName, CacheDefinition cache) {
        if (!declared.add(cacheName)) {
            throw name.mistake("is the name of an earlier cache");
        }
        named.put(cacheName, cache);
    }

    /** Keeps a definition for when code creates the cache. A declared cache has its own. */
    void reserve(String cacheName, CacheDefinition cache) {
        named.putIfAbsent(cacheName, cache);
    }

    void setDefault(CacheDefinition cache) {
        others = cache;
    }
}
