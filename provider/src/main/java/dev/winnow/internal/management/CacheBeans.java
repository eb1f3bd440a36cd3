package dev.winnow.internal.management;

import dev.winnow.CachePolicyMXBean;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.cache.CacheException;
import javax.cache.management.CacheMXBean;
import javax.cache.management.CacheStatisticsMXBean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanInfo;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.NotificationBroadcasterSupport;
import javax.management.NotificationEmitter;
import javax.management.ObjectName;
import javax.management.StandardEmitterMBean;
import org.jspecify.annotations.Nullable;

/**
 * Registers one cache's beans on the platform server, and unregisters only those. Not thread-safe.
 *
 * <p>Names are the ones that JCache prescribes and that monitoring tools compute for themselves. Where another cache has
 * taken them, as happens when two managers share a URI, this cache's names gain {@code instance=2}, or 3, and so on.
 */
public final class CacheBeans {
    private static final Pattern SEPARATORS = Pattern.compile("[:=,\n]");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[*?\"]|^$");

    private enum Kind {
        STATISTICS("javax.cache:type=CacheStatistics"),
        CONFIGURATION("javax.cache:type=CacheConfiguration"),
        POLICY("dev.winnow:type=CachePolicy");

        final String prefix;

        Kind(String prefix) {
            this.prefix = prefix;
        }
    }

    private final Map<Kind, Registration> registrations = new EnumMap<>(Kind.class);
    private final ManagedCache managed;
    private final URI managerUri;
    private final String cacheName;
    private int instance = 1;

    /** Made for the first policy bean, and kept with its subscribers for any later one. */
    private volatile @Nullable Rollbacks rollbacks;

    public CacheBeans(ManagedCache managed, URI managerUri, String cacheName) {
        this.managed = managed;
        this.managerUri = managerUri;
        this.cacheName = cacheName;
    }

    public void showStatistics(boolean shown) {
        show(shown, Kind.STATISTICS, new StatisticsBean(managed), CacheStatisticsMXBean.class);
    }

    public void showManagement(boolean shown) {
        show(shown, Kind.CONFIGURATION, new ConfigurationBean(managed), CacheMXBean.class);
        show(shown, Kind.POLICY, new PolicyBean(managed.cache(), managed::trialState), CachePolicyMXBean.class);
        Registration policy = registrations.get(Kind.POLICY);
        Rollbacks current = rollbacks;
        if (current != null) {
            current.source = policy == null ? null : policy.name;
        }
    }

    /** Sends a notification from the policy bean. Unlike this object, it is thread-safe. */
    public Consumer<String> rollbackNotifier() {
        return message -> {
            Rollbacks current = rollbacks;
            if (current != null) {
                current.announce(message);
            }
        };
    }

    private Rollbacks rollbacks() {
        Rollbacks current = rollbacks;
        if (current == null) {
            current = new Rollbacks();
            rollbacks = current;
        }
        return current;
    }

    private <T> void show(boolean shown, Kind kind, T bean, Class<T> type) {
        Registration registration = registrations.get(kind);
        ObjectName current = registration == null ? null : registration.name;
        try {
            if (shown && current == null) {
                register(
                        kind,
                        new Registration(
                                bean, type, kind == Kind.POLICY ? rollbacks() : new NotificationBroadcasterSupport()));
            } else if (!shown && current != null) {
                registrations.remove(kind);
                server().unregisterMBean(current);
            }
        } catch (InstanceNotFoundException alreadyGone) {
            // Someone unregistered it just now, which is all that was wanted.
        } catch (JMException e) {
            throw new CacheException("Cannot change the bean " + nameOf(kind), e);
        }
    }

    private void register(Kind kind, Registration registration) throws JMException {
        while (registrations.isEmpty()
                && Arrays.stream(Kind.values()).anyMatch(any -> server().isRegistered(nameOf(any)))) {
            instance++;
        }
        while (true) {
            try {
                registration.name =
                        server().registerMBean(registration, nameOf(kind)).getObjectName();
                registrations.put(kind, registration);
                return;
            } catch (InstanceAlreadyExistsException taken) {
                instance++;
            }
        }
    }

    private ObjectName nameOf(Kind kind) {
        String properties = ",CacheManager=" + asValue(managerUri.toString()) + ",Cache=" + asValue(cacheName);
        try {
            return new ObjectName(kind.prefix + properties + (instance == 1 ? "" : ",instance=" + instance));
        } catch (MalformedObjectNameException e) {
            throw new IllegalStateException("Every value is escaped", e);
        }
    }

    private static String asValue(String text) {
        return NEEDS_QUOTES.matcher(text).find()
                ? ObjectName.quote(text)
                : SEPARATORS.matcher(text).replaceAll(".");
    }

    private static MBeanServer server() {
        return ManagementFactory.getPlatformMBeanServer();
    }

    /** Notices when anyone unregisters it, since the name may then pass to another owner. */
    private static final class Registration extends StandardEmitterMBean {
        /** A description is the same for all beans of a type, and larger than the rest of a bean. */
        private static final Map<Class<?>, MBeanInfo> DESCRIPTIONS = new ConcurrentHashMap<>();

        volatile @Nullable ObjectName name;

        <T> Registration(T bean, Class<T> type, NotificationEmitter emitter) {
            super(bean, type, true, emitter);
        }

        @Override
        protected @Nullable MBeanInfo getCachedMBeanInfo() {
            return DESCRIPTIONS.get(getMBeanInterface());
        }

        @Override
        protected void cacheMBeanInfo(@Nullable MBeanInfo info) {
            if (info != null) {
                DESCRIPTIONS.put(getMBeanInterface(), info);
            }
        }

        @Override
        public void postDeregister() {
            super.postDeregister();
            name = null;
        }
    }
}
