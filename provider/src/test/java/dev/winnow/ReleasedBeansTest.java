package dev.winnow;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanNotificationInfo;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.openmbean.ArrayType;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.TabularType;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a JMX client sees, and users' dashboards and scripts rely on. A release may add lines, and changes none. */
class ReleasedBeansTest {
    private static final String STATISTICS =
            "javax.cache:type=CacheStatistics,CacheManager=winnow.default,Cache=pinned";
    private static final String CONFIGURATION =
            "javax.cache:type=CacheConfiguration,CacheManager=winnow.default,Cache=pinned";
    private static final String POLICY = "dev.winnow:type=CachePolicy,CacheManager=winnow.default,Cache=pinned";

    private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    private final WinnowConfiguration<String, String> monitored =
            new WinnowConfiguration<String, String>().setStatisticsEnabled(true).setManagementEnabled(true);

    @AutoClose
    private final WinnowCachingProvider provider = new WinnowCachingProvider();

    @BeforeEach
    void open() {
        provider.getCacheManager().createCache("pinned", monitored);
    }

    @Test
    void theStatisticsBeanKeepsItsAttributesAndItsOperation() throws JMException {
        assertThat(attributesOf(STATISTICS))
                .contains(
                        "CacheGets: Long",
                        "CacheHits: Long",
                        "CacheMisses: Long",
                        "CachePuts: Long",
                        "CacheRemovals: Long",
                        "CacheEvictions: Long",
                        "CacheHitPercentage: Float",
                        "CacheMissPercentage: Float",
                        "AverageGetTime: Float",
                        "AveragePutTime: Float",
                        "AverageRemoveTime: Float");
        assertThat(info(STATISTICS).getOperations()).anySatisfy(operation -> {
            assertThat(operation.getName()).isEqualTo("clear");
            assertThat(operation.getSignature()).isEmpty();
        });
    }

    @Test
    void theConfigurationBeanKeepsItsAttributes() throws JMException {
        assertThat(attributesOf(CONFIGURATION))
                .contains(
                        "KeyType: String",
                        "ValueType: String",
                        "StoreByValue: Boolean",
                        "ReadThrough: Boolean",
                        "WriteThrough: Boolean",
                        "StatisticsEnabled: Boolean",
                        "ManagementEnabled: Boolean");
    }

    @Test
    void thePolicyBeanKeepsItsAttributes() throws JMException {
        assertThat(attributesOf(POLICY))
                .contains(
                        "Policy: String, writable",
                        "MaximumSize: Long, writable",
                        "Size: Long",
                        "Weight: Long",
                        "HitRatio: Double",
                        "SharedHits: Long",
                        "Expirations: Long",
                        "Loads: Long",
                        "FailedLoads: Long",
                        "LoadMillis: Double",
                        "MinFrequency: Long",
                        "MaxFrequency: Long",
                        "FrequencyDistribution: table of {key: Long, value: Long}",
                        "VictimFrequencies: table of {key: Long, value: Long}",
                        "RegionHitRatios: table of {key: String, value: Double}",
                        "DecaySweeps: Long",
                        "DecayMillis: Double",
                        "DroppedReadRatio: Double",
                        "ShadowHitRatios: table of {key: String, value: Double}",
                        "ShadowVictimFrequencies: table of {key: String, value: table of {key: Long, value: Long}}",
                        "RecommendedPolicy: String",
                        "HotKeys: array of {count: Long, error: Long, key: String}",
                        "TrialState: String");
    }

    @Test
    void thePolicyBeanKeepsItsNotification() throws JMException {
        assertThat(info(POLICY).getNotifications())
                .filteredOn(notification -> notification.getName().equals("javax.management.Notification"))
                .flatExtracting((MBeanNotificationInfo notification) -> List.of(notification.getNotifTypes()))
                .contains("dev.winnow.trial.rollback");
    }

    @Test
    void awkwardAndRepeatedNamesKeepTheirSpelling() throws JMException {
        WinnowCacheManager manager = provider.getCacheManager(URI.create("app:pinned"), null);
        manager.createCache("a:b=c,d\ne", monitored);
        manager.createCache("a*", monitored);
        try (WinnowCachingProvider second = new WinnowCachingProvider()) {
            second.getCacheManager().createCache("pinned", monitored);

            assertThat(server.queryNames(null, null))
                    .contains(
                            new ObjectName("dev.winnow:type=CachePolicy,CacheManager=app.pinned,Cache=a.b.c.d.e"),
                            new ObjectName("dev.winnow:type=CachePolicy,CacheManager=app.pinned,Cache=\"a\\*\""),
                            new ObjectName(STATISTICS + ",instance=2"),
                            new ObjectName(CONFIGURATION + ",instance=2"),
                            new ObjectName(POLICY + ",instance=2"));
        }
    }

    private MBeanInfo info(String bean) throws JMException {
        return server.getMBeanInfo(new ObjectName(bean));
    }

    private List<String> attributesOf(String bean) throws JMException {
        return Stream.of(info(bean).getAttributes())
                .filter(MBeanAttributeInfo::isReadable)
                .map(attribute -> attribute.getName() + ": "
                        + describe((OpenType<?>) attribute.getDescriptor().getFieldValue(JMX.OPEN_TYPE_FIELD))
                        + (attribute.isWritable() ? ", writable" : ""))
                .toList();
    }

    private static String describe(OpenType<?> type) {
        if (type instanceof TabularType table) {
            return "table of " + describe(table.getRowType());
        }
        if (type instanceof ArrayType<?> array) {
            return "array of " + describe(array.getElementOpenType());
        }
        if (type instanceof CompositeType row) {
            return row.keySet().stream()
                    .map(item -> item + ": " + describe(row.getType(item)))
                    .collect(joining(", ", "{", "}"));
        }
        return type.getClassName().replace("java.lang.", "");
    }
}
