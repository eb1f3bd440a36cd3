package dev.winnow.internal.ehcache;

import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** What a file says about one cache, or about all that it does not name. It is filled in as the file is read, and then left alone. */
public final class CacheDefinition {
    static final Duration NEVER = ChronoUnit.FOREVER.getDuration();

    final WinnowConfiguration<Object, Object> configuration = new WinnowConfiguration<>();

    /** What has no equivalent, in words that can follow "does not get". */
    final Set<String> losses = new LinkedHashSet<>();

    Tiers tiers = Tiers.NONE;
    Class<?> keyType = Object.class;
    Class<?> valueType = Object.class;

    private final int line;
    private long bytes;

    CacheDefinition(Element element) {
        this.line = element.line();
    }

    public int line() {
        return line;
    }

    /** {@return the values by the names of Winnow's settings} */
    public Map<String, Object> settings() {
        return configuration.getSettings();
    }

    public Class<?> keyType() {
        return keyType;
    }

    public Class<?> valueType() {
        return valueType;
    }

    void neverExpire() {
        configuration.setExpireAfterWrite(NEVER).setExpireAfterAccess(NEVER);
    }

    /** Whether anything stated could make the cache lose an entry. */
    boolean isLimited() {
        return tiers.isInBytes()
                || (!tiers.equals(Tiers.NONE) && tiers.heapEntries() != Tiers.UNLIMITED)
                || settings().values().stream().anyMatch(value -> value instanceof Duration && !value.equals(NEVER));
    }

    /** States the bound that the tiers amount to. */
    void applyTiers(long safeShare) {
        if (tiers.isInBytes()) {
            bytes = tiers.bytes(safeShare);
            configuration.setMaximumMemory(bytes);
        } else if (!tiers.equals(Tiers.NONE)) {
            configuration.setMaximumSize(tiers.heapEntries());
        }
    }

    /** {@return the losses, with that of the tiers first} */
    Set<String> allLosses() {
        Set<String> all = new LinkedHashSet<>();
        if (tiers.isTiered()) {
            all.add(String.join(" or ", tiers.inexpressible()) + " (the heap keeps up to " + bytes
                    + " bytes, unless maximum-memory is set)");
        }
        all.addAll(losses);
        return all;
    }
}
