package dev.winnow.internal.remote;

import dev.winnow.WinnowCache;
import dev.winnow.internal.cache.JCache;
import dev.winnow.internal.cache.LocalTier;
import dev.winnow.internal.concurrent.KeyedLock;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.config.CacheSpec;
import dev.winnow.internal.remote.RemoteManagers.Address;
import dev.winnow.internal.time.Ticker;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.spi.CachingProvider;

/** Opens a manager's near caches. Those with the same provider and URI share a connection and a control channel. */
public final class NearCaches {
    /** How long closing waits for the providers to shut down. */
    private static final Duration SHUTDOWN = Duration.ofSeconds(5);

    private final Map<Address, RemoteConnection> connections = new ConcurrentHashMap<>();
    private final Map<Address, ControlChannel> channels = new ConcurrentHashMap<>();
    private final KeyedLock<Address> opening =
            new KeyedLock<>(address -> "Opening " + address.provider() + " needs a cache that it is to serve");
    private final Surroundings surroundings;
    private final RemoteManagers managers = new RemoteManagers();

    private volatile boolean closed;

    public NearCaches(Ticker ticker, Workers workers, ClassLoader loader) {
        this.surroundings = new Surroundings(ticker, workers, loader);
    }

    /** Puts a remote tier behind a cache. Only a wrong setting makes this fail, not an outage. */
    public <K, V> WinnowCache<K, V> open(
            JCache<K, V> local, CacheSpec spec, CompleteConfiguration<K, V> configuration) {
        ClassLoader loader = surroundings.loader();
        RemoteSettings settings = new RemoteSettings(spec, loader);
        RemoteConnection.Caller caller = settings.caller();
        CachingProvider provider = settings.newProvider();
        Address address = new Address(loader, provider.getClass().getName(), settings.uriFor(provider));
        RemoteConnection connection = connections.computeIfAbsent(
                address,
                unused -> new RemoteConnection(() -> managers.get(address, provider, caller.log()), surroundings));
        LocalTier<K, V> tier = local.asLocalTier();
        try {
            Format<K, V> format;
            if (spec.isClustered()) {
                Envelopes<V> envelopes = new Envelopes<>(
                        configuration.getValueType(),
                        settings.newCodec(),
                        settings.lifetime(configuration),
                        surroundings);
                ControlChannel control = channelOf(address, connection, caller);
                format = new ClusterFormat<>(connection, caller, control, envelopes, tier, surroundings);
            } else {
                format = new PlainFormat<>(connection, caller, configuration, tier, loader);
            }
            return new NearCache<>(local, new RemoteTier<>(tier, format, surroundings), surroundings.workers());
        } finally {
            if (closed) {
                close(); // it may have missed what was made here
            }
        }
    }

    public void close() {
        closed = true;
        channels.values().forEach(ControlChannel::close);
        connections.values().forEach(RemoteConnection::close);
        if (!connections.isEmpty()) {
            RemoteCall.start(surroundings.workers().remoteCalls.newQueue(1), () -> {
                        managers.close();
                        return true;
                    })
                    .await(System.nanoTime() + SHUTDOWN.toNanos());
        }
    }

    private ControlChannel channelOf(Address address, RemoteConnection connection, RemoteConnection.Caller caller) {
        return opening.withLock(address, () -> {
            ControlChannel channel = channels.get(address);
            if (channel == null) {
                channel = new ControlChannel(connection, caller, surroundings);
                channels.put(address, channel);
            }
            return channel;
        });
    }
}
