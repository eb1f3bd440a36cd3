package dev.winnow.internal.remote;

import dev.winnow.internal.remote.ControlMessage.Item;
import dev.winnow.internal.support.Failures;
import dev.winnow.internal.time.PeriodicTask;
import dev.winnow.internal.time.Ticker;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.Cache;
import javax.cache.CacheException;
import javax.cache.event.CacheEntryEvent;
import javax.cache.event.EventType;
import org.jspecify.annotations.Nullable;

/**
 * Carries invalidations between instances, for all clustered caches of a manager, through one remote cache.
 *
 * <p>Each instance puts its numbered {@link ControlMessage}s under a key of its own, and the others get them as events. Events
 * can be lost, so each instance also reads those keys once a second; the entry {@value #ROSTER} lists them. If a message stays
 * missing for a second, all local copies are dropped and the listener is registered anew.
 */
final class ControlChannel implements RemoteCache.Subscriber<Object, Object> {
    private static final String NAME = "winnow.1.control";
    private static final String ROSTER = "roster";
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);

    /** An idle instance sends an empty message this often, so that only the entries of dead ones expire. */
    private static final Duration HEARTBEAT = Duration.ofMinutes(1);

    private static final Duration ENTRY_LIFETIME = HEARTBEAT.multipliedBy(5);

    /** How long an instance that is cut off goes on serving its copies. */
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(1);

    /** A cache's local copies. */
    interface Copies {
        /** Drops the copy for a canonical key, or all for null. */
        void invalidate(@Nullable String key);
    }

    private final String id = UUID.randomUUID().toString();
    private final Map<String, Set<Copies>> caches = new ConcurrentHashMap<>();
    private final Map<String, Peer> peers = new ConcurrentHashMap<>();
    private final Outbox outbox = new Outbox();
    private final RemoteCache<Object, Object> remote;
    private final Ticker ticker;
    private final PeriodicTask polls;

    private volatile long sentAt;
    private volatile long polledAt;

    ControlChannel(RemoteConnection connection, RemoteConnection.Caller caller, Surroundings surroundings) {
        this.ticker = surroundings.ticker();
        this.polledAt = ticker.now();
        this.remote = new RemoteCache<>(connection, caller, NAME, ClusterFormat.expiringAfter(ENTRY_LIFETIME), this);
        remote.open(ROSTER, this::join);
        this.polls = surroundings.repeat(POLL_INTERVAL, this::poll);
    }

    /** A name can have two subscribers for a while: a cache that stands in for a declared one, and that one. */
    void subscribe(String cache, Copies copies) {
        caches.computeIfAbsent(cache, name -> ConcurrentHashMap.newKeySet()).add(copies);
    }

    void unsubscribe(String cache, Copies copies) {
        caches.getOrDefault(cache, new HashSet<>()).remove(copies);
    }

    /** Sees to it that the listener is in place. It is for use within a call. */
    void listen() {
        remote.withinCall();
    }

    /** Tells the other instances. It is for use within a call. */
    void announce(Collection<Item> items) {
        outbox.flush(outbox.add(items), message -> {
            remote.withinCall().put(id, message.encode());
            sentAt = ticker.now();
        });
    }

    /** Tells the other instances as soon as the provider answers. */
    void announceLater(Collection<Item> items) {
        outbox.add(items);
    }

    void close() {
        polls.stop();
        remote.close();
    }

    @Override
    public void onEvent(CacheEntryEvent<?, ?> event) {
        boolean written = event.getEventType() == EventType.CREATED || event.getEventType() == EventType.UPDATED;
        if (written && event.getKey() instanceof String sender && isPeer(sender)) {
            ControlMessage message = ControlMessage.decode(event.getValue());
            if (message == null) {
                onEventsLost();
            } else {
                apply(message);
                peer(sender).heard(message.sequence());
            }
        }
    }

    @Override
    public void onEventsLost() {
        caches.values().forEach(subscribers -> subscribers.forEach(copies -> copies.invalidate(null)));
    }

    private void join(Cache<Object, Object> cache) {
        Map<Object, Object> entries = readEntries(cache, Set.of());
        entries.forEach((key, stored) -> {
            ControlMessage message = ControlMessage.decode(stored);
            if (key instanceof String sender && isPeer(sender) && message != null) {
                peer(sender).skipTo(message.sequence()); // there are no copies yet
            }
        });
        showPresence(cache, entries);
    }

    private void poll() {
        try {
            if (!remote.isDown()) {
                remote.read(ROSTER, this::check);
                polledAt = ticker.now();
            }
        } catch (CacheException e) {
            // An outage is in the log, and this runs again.
        }
        if (ticker.now() - polledAt > LONGEST_SILENCE.toNanos()) {
            polledAt = ticker.now();
            onEventsLost();
        }
    }

    private boolean check(Cache<Object, Object> cache) {
        Set<String> senders = new HashSet<>(peers.keySet());
        Map<Object, Object> entries = readEntries(cache, senders);
        rosterIn(entries).stream()
                .filter(this::isPeer)
                .filter(entries::containsKey)
                .forEach(senders::add);
        boolean lost = false;
        for (String sender : senders) {
            Peer peer = peer(sender);
            ControlMessage message = ControlMessage.decode(entries.get(sender));
            if (message != null && !peer.hasHeard(message.sequence())) {
                apply(message);
            }
            lost |= peer.polled(message == null ? 0 : message.sequence());
            if (message == null && peer.isComplete()) {
                peers.remove(sender);
            }
        }
        if (lost) {
            onEventsLost();
            remote.distrustListener();
            listen();
        }
        showPresence(cache, entries);
        return lost;
    }

    /** Reads the roster and the last message of each instance, in one round trip unless there is a newcomer. */
    private Map<Object, Object> readEntries(Cache<Object, Object> cache, Set<String> known) {
        Set<String> keys = new HashSet<>(known);
        Collections.addAll(keys, ROSTER, id);
        Map<Object, Object> entries = new HashMap<>(cache.getAll(keys));
        Set<String> newcomers = rosterIn(entries);
        newcomers.removeAll(keys);
        if (!newcomers.isEmpty()) {
            entries.putAll(cache.getAll(newcomers));
        }
        entries.values().removeIf(Objects::isNull);
        return entries;
    }

    /** Sends what is waiting, and puts the roster right. If another instance changes it first, the next poll tries again. */
    private void showPresence(Cache<Object, Object> cache, Map<Object, Object> entries) {
        if (!outbox.isEmpty() || !entries.containsKey(id) || ticker.now() - sentAt > HEARTBEAT.toNanos()) {
            announce(List.of());
        }
        Set<String> alive = rosterIn(entries);
        alive.removeIf(instance -> !entries.containsKey(instance));
        alive.add(id);
        String roster = String.join(" ", alive);
        Object old = entries.get(ROSTER);
        if (old == null) {
            cache.putIfAbsent(ROSTER, roster);
        } else if (!old.equals(roster)) {
            cache.replace(ROSTER, old, roster);
        }
    }

    private void apply(ControlMessage message) {
        Failures.attemptEach(
                message.items(),
                item -> caches.getOrDefault(item.cache(), Set.of()).forEach(copies -> copies.invalidate(item.key())));
    }

    private boolean isPeer(String key) {
        return !key.equals(ROSTER) && !key.equals(id);
    }

    private Peer peer(String sender) {
        return peers.computeIfAbsent(sender, unknown -> new Peer());
    }

    private static Set<String> rosterIn(Map<Object, Object> entries) {
        return entries.get(ROSTER) instanceof String roster
                ? new TreeSet<>(Arrays.asList(roster.split(" ", -1)))
                : new TreeSet<>();
    }
}
