package dev.winnow.internal.remote;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.winnow.internal.remote.ControlMessage.Item;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.cache.Cache;
import org.jspecify.annotations.Nullable;

/**
 * The remote entries of one clustered cache, as canonical keys and opaque values. Every write is announced on the {@link
 * ControlChannel} after it has taken effect.
 *
 * <p>A put, removal or clear that fails may leave an old value behind. So its keys are <em>owed</em> a removal, which is made
 * before this instance's next call of the cache, or within a second of the provider's return.
 */
final class ClusterEntries {

    /** With more keys than this, a clear is owed instead. */
    private static final int MAX_OWED = 1000;

    /** Each has a stamp, so that a settlement cannot cancel a debt that arose while it ran. */
    private final Map<Item, Object> owed = new ConcurrentHashMap<>();

    private final RemoteCache<Object, Object> remote;
    private final ControlChannel control;
    private final String name;
    private final Item everything;

    ClusterEntries(RemoteCache<Object, Object> remote, ControlChannel control, String name) {
        this.remote = remote;
        this.control = control;
        this.name = name;
        this.everything = new Item(name, null);
    }

    /** Makes a call that outdates no copy: a read, or a step of a load. */
    <R extends @Nullable Object> R call(String key, Function<Cache<Object, Object>, R> operation) {
        return remote.<R>read(key, cache -> operation.apply(prepared(cache)));
    }

    /** Puts or removes keys, whatever they hold. */
    <R extends @Nullable Object> R overwrite(Collection<String> keys, Function<Cache<Object, Object>, R> write) {
        List<Item> items = keys.stream().map(key -> new Item(name, key)).toList();
        return this.<R>change(items, write, this::owe);
    }

    /** Makes a conditional write of one key. */
    boolean swap(String key, Predicate<Cache<Object, Object>> write) {
        return change(List.of(new Item(name, key)), write::test, control::announceLater);
    }

    void clear() {
        change(List.of(everything), ClusterEntries::clearAll, this::owe);
    }

    /** Makes the removals that are owed, if there are any. */
    void settle() {
        if (!owed.isEmpty()) {
            call(RemoteCache.ANY_KEY, cache -> true);
        }
    }

    private <R extends @Nullable Object> R change(
            List<Item> items, Function<Cache<Object, Object>, R> write, Consumer<List<Item>> onFailure) {
        try {
            return remote.<R>write(requireNonNullElse(items.get(0).key(), RemoteCache.ANY_KEY), cache -> {
                R result = write.apply(prepared(cache));
                control.announce(items);
                return result;
            });
        } catch (RuntimeException e) {
            onFailure.accept(items);
            throw e;
        }
    }

    private void owe(List<Item> items) {
        List<Item> debts = owed.size() + items.size() > MAX_OWED ? List.of(everything) : items;
        debts.forEach(item -> owed.put(item, new Object()));
    }

    private Cache<Object, Object> prepared(Cache<Object, Object> cache) {
        control.listen();
        if (!owed.isEmpty()) {
            Map<Item, Object> debts = new HashMap<>(owed);
            if (debts.containsKey(everything)) {
                cache.clear();
            } else {
                cache.removeAll(debts.keySet().stream().map(Item::key).collect(toSet()));
            }
            control.announce(debts.keySet());
            debts.forEach(owed::remove);
        }
        return cache;
    }

    private static boolean clearAll(Cache<Object, Object> cache) {
        cache.clear();
        return true;
    }
}
