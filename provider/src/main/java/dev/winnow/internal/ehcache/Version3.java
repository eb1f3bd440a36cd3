package dev.winnow.internal.ehcache;

import dev.winnow.internal.support.Text;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads Ehcache 3's {@code <config>}. A cache takes each part that it does not have from its template. */
final class Version3 {
    /** Besides what is read, these tune only such parts as are reported for the caches that use them. */
    private static final Set<String> KNOWN_IN_ROOT = Set.of(
            "cache",
            "cache-template",
            "service",
            "persistence",
            "default-serializers",
            "thread-pools",
            "event-dispatch",
            "write-behind",
            "shared-resources",
            "heap-store",
            "disk-store");

    private static final Set<String> KNOWN_IN_CACHE = Set.of(
            "alias",
            "name",
            "uses-template",
            "key-type",
            "value-type",
            "expiry",
            "heap",
            "resources",
            "mbeans",
            "heap-store-settings",
            "disk-store-settings");

    /** Every operation is atomic as JCache defines it, which satisfies either value of the last attribute. */
    private static final Set<String> KNOWN_IN_DEFAULTS =
            Set.of("cache", "default-template", "enable-management", "enable-statistics", "jsr-107-compliant-atomics");

    private static final Map<String, ChronoUnit> TIME_UNITS = Map.of(
            "nanos", ChronoUnit.NANOS,
            "micros", ChronoUnit.MICROS,
            "millis", ChronoUnit.MILLIS,
            "seconds", ChronoUnit.SECONDS,
            "minutes", ChronoUnit.MINUTES,
            "hours", ChronoUnit.HOURS,
            "days", ChronoUnit.DAYS);

    private static final Map<String, Long> MEMORY_UNITS =
            Map.of("b", 1L, "kb", 1L << 10, "mb", 1L << 20, "gb", 1L << 30, "tb", 1L << 40, "pb", 1L << 50);

    private static final String COPIERS = "org.ehcache.impl.copy.";

    private final Element root;
    private final ClassLoader loader;
    private final Map<String, Element> templates = new HashMap<>();

    /** The {@code <jsr107:defaults>}, if there are any. */
    private final List<Element> defaults;

    Version3(Element root, ClassLoader loader) {
        this.root = root;
        this.loader = loader;
        this.defaults = root.children("service").stream()
                .flatMap(service -> service.children("defaults").stream())
                .toList();
    }

    void readInto(EhcacheFile file) {
        file.losses.addAll(root.otherThan(KNOWN_IN_ROOT));
        root.children("service").forEach(service -> file.losses.addAll(service.otherThan(Set.of("defaults"))));
        for (Element template : root.children("cache-template")) {
            Value name = template.required("name");
            if (templates.put(name.literal().strip(), template) != null) {
                throw name.mistake("is the name of an earlier template");
            }
        }
        for (Element cache : root.children("cache")) {
            Value alias = cache.required("alias");
            file.declare(alias, alias.literal(), declared(cache));
        }
        for (Element service : defaults) {
            file.losses.addAll(service.otherThan(KNOWN_IN_DEFAULTS));
            file.setDefault(
                    define(service, templateOf(service, "default-template").toList()));
            for (Element cache : service.children("cache")) {
                file.reserve(
                        cache.required("name").literal().strip(),
                        define(cache, List.of(template(cache.required("template")))));
            }
        }
    }

    /** A cache that code creates takes its types and its copying from the code instead. */
    private CacheDefinition declared(Element cache) {
        List<Element> sources = Stream.concat(Stream.of(cache), templateOf(cache, "uses-template"))
                .toList();
        CacheDefinition definition = define(cache, sources);
        if (!definition.settings().containsKey("store-by-value")) {
            definition.configuration.setStoreByValue(false);
        }
        part(sources, "key-type").ifPresent(type -> definition.keyType = load(type, definition));
        part(sources, "value-type").ifPresent(type -> definition.valueType = load(type, definition));
        return definition;
    }

    /** Reads the sources of a cache, strongest first. */
    private CacheDefinition define(Element origin, List<Element> sources) {
        CacheDefinition cache = new CacheDefinition(origin);
        part(sources, "expiry").ifPresent(expiry -> readExpiry(expiry, cache));
        // Ehcache prefers a bare <heap> to <resources>, even a template's to the cache's own.
        part(sources, "heap").or(() -> part(sources, "resources")).ifPresent(tiers -> readTiers(tiers, cache));
        if (origin.child("resources").isPresent() && part(sources, "heap").isPresent()) {
            cache.losses.add("its <resources> (as on Ehcache, a bare <heap> wins, even in a template)");
        }
        part(sources, "key-type").ifPresent(type -> readCopier(type, cache));
        part(sources, "value-type").ifPresent(type -> readCopier(type, cache));
        flag(sources, "enable-statistics").ifPresent(cache.configuration::setStatisticsEnabled);
        flag(sources, "enable-management").ifPresent(cache.configuration::setManagementEnabled);
        sources.forEach(source -> cache.losses.addAll(source.otherThan(KNOWN_IN_CACHE)));
        return cache;
    }

    private Stream<Element> templateOf(Element element, String attribute) {
        return element.attribute(attribute).map(this::template).stream();
    }

    private Element template(Value name) {
        Element template = templates.get(name.literal().strip());
        if (template == null) {
            throw name.mistake("names no <cache-template>");
        }
        return template;
    }

    private static Optional<Element> part(List<Element> sources, String name) {
        return sources.stream().flatMap(source -> source.child(name).stream()).findFirst();
    }

    private Optional<Boolean> flag(List<Element> sources, String attribute) {
        return Stream.concat(part(sources, "mbeans").stream(), defaults.stream())
                .flatMap(element -> element.attribute(attribute).stream())
                .findFirst()
                .map(Value::isTrue);
    }

    private static void readExpiry(Element expiry, CacheDefinition cache) {
        expiry.child("none").ifPresent(none -> cache.neverExpire());
        expiry.child("ttl").ifPresent(ttl -> cache.configuration.setExpireAfterWrite(duration(ttl, cache)));
        expiry.child("tti").ifPresent(tti -> cache.configuration.setExpireAfterAccess(duration(tti, cache)));
        expiry.child("class").ifPresent(type -> cache.losses.add(expiry.describe()));
        cache.losses.addAll(expiry.otherThan(Set.of("none", "ttl", "tti", "class")));
        if (expiry.children().isEmpty()) {
            throw expiry.mistake("It needs a <ttl>, <tti> or <none>.");
        }
    }

    private static Duration duration(Element time, CacheDefinition cache) {
        cache.losses.addAll(time.otherThan(Set.of("unit")));
        return time.text()
                .positive()
                .duration(time.attribute("unit")
                        .map(unit -> unit.oneOf(TIME_UNITS))
                        .orElse(ChronoUnit.SECONDS));
    }

    private static void readTiers(Element resources, CacheDefinition cache) {
        boolean shorthand = resources.name().equals("heap");
        if (!shorthand) {
            cache.losses.addAll(resources.otherThan(Set.of("heap", "offheap", "disk")));
        }
        Optional<Element> heap = shorthand ? Optional.of(resources) : resources.child("heap");
        heap.ifPresent(tier -> cache.losses.addAll(tier.otherThan(Set.of("unit"))));
        Optional<Element> disk = resources.child("disk");
        if (disk.flatMap(tier -> tier.attribute("persistent"))
                .filter(Value::isTrue)
                .isPresent()) {
            cache.losses.add("persistence");
        }
        cache.tiers = new Tiers(
                heap.filter(Version3::countsEntries)
                        .map(tier -> tier.text().positive().number())
                        .orElse(0L),
                bytes(heap.filter(tier -> !countsEntries(tier))),
                bytes(resources.child("offheap")),
                bytes(disk),
                0);
    }

    private static boolean countsEntries(Element heap) {
        return heap.attribute("unit").map(Value::string).orElse("entries").equalsIgnoreCase("entries");
    }

    private static long bytes(Optional<Element> tier) {
        return tier.map(size -> size.text()
                        .positive()
                        .times(size.attribute("unit")
                                .map(unit -> unit.oneOf(MEMORY_UNITS))
                                .orElse(1L)))
                .orElse(0L);
    }

    private static void readCopier(Element type, CacheDefinition cache) {
        String copier = type.attribute("copier").map(Value::string).orElse(COPIERS + "IdentityCopier");
        if (copier.equals(COPIERS + "SerializingCopier")) {
            cache.configuration.setStoreByValue(true);
        } else if (!copier.equals(COPIERS + "IdentityCopier")) {
            cache.losses.add("the copier " + Text.quote(copier));
        }
        cache.losses.addAll(type.otherThan(Set.of("copier")));
    }

    private Class<?> load(Element type, CacheDefinition cache) {
        String name = type.text().string();
        Optional<Class<?>> found = name.isEmpty() ? Optional.of(Object.class) : TypeNames.find(name, loader);
        if (found.isEmpty()) {
            cache.losses.add("<" + type.name() + "> " + Text.quote(name) + " (there is no such class)");
        }
        return found.orElse(Object.class);
    }
}
