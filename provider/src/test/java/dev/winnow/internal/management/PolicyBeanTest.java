package dev.winnow.internal.management;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.winnow.CachePolicyMXBean;
import dev.winnow.EvictionPolicy;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.TestProvider;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javax.cache.Cache;
import javax.management.JMException;
import javax.management.JMX;
import javax.management.MBeanAttributeInfo;
import javax.management.ObjectName;
import javax.management.openmbean.OpenType;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PolicyBeanTest {
    @AutoClose
    private final TestProvider provider = new TestProvider();

    private final WinnowCache<String, String> cache = provider.manager()
            .createCache(
                    "cache",
                    new WinnowConfiguration<String, String>()
                            .setPolicy(EvictionPolicy.FBR)
                            .setMaximumSize(5)
                            .setStatisticsEnabled(true)
                            .setManagementEnabled(true));
    private final ObjectName name = Beans.nameOf(Beans.POLICY, cache);
    private final CachePolicyMXBean bean = JMX.newMXBeanProxy(Beans.SERVER, name, CachePolicyMXBean.class);

    @Test
    void everyAttributeIsOfAnOpenTypeAndOnlyTwoAreWritable() throws JMException {
        MBeanAttributeInfo[] attributes = Beans.SERVER.getMBeanInfo(name).getAttributes();
        for (MBeanAttributeInfo attribute : attributes) {
            assertThat(attribute.getDescriptor().getFieldValue("openType")).isInstanceOf(OpenType.class);
            Class<?> type = Beans.SERVER.getAttribute(name, attribute.getName()).getClass();
            assertThat((type.isArray() ? type.getComponentType() : type).getName())
                    .startsWith("java");
        }
        assertThat(attributes)
                .filteredOn(MBeanAttributeInfo::isWritable)
                .extracting(MBeanAttributeInfo::getName)
                .containsExactlyInAnyOrder("Policy", "MaximumSize");
    }

    @Test
    void showsTheCachesState() {
        cache.putAll(Map.of("a", "1", "b", "2", "c", "3"));
        cache.put("brief", "4", Duration.ofSeconds(1));
        provider.advance(Duration.ofSeconds(1));
        Stream.of("a", "a", "a", "brief").forEach(cache::get);
        assertThat(bean.getPolicy()).isEqualTo("FBR");
        assertThat(bean.getMaximumSize()).isEqualTo(5);
        assertThat(bean.getSize()).isEqualTo(3);
        assertThat(bean.getWeight()).isEqualTo(3);
        assertThat(bean.getHitRatio()).isEqualTo(0.75);
        assertThat(bean.getExpirations()).isOne();
        assertThat(bean.getMinFrequency()).isOne();
        assertThat(bean.getMaxFrequency()).isEqualTo(4);
        assertThat(bean.getFrequencyDistribution()).containsExactly(entry(1L, 2L), entry(4L, 1L));
    }

    @ParameterizedTest
    @EnumSource
    void settingThePolicyInAnyCaseKeepsTheEntries(EvictionPolicy policy) {
        cache.put("a", "1");
        bean.setPolicy(policy.name().toLowerCase(Locale.ROOT));
        assertThat(cache.policy()).isEqualTo(policy);
        assertThat(bean.getPolicy()).isEqualTo(policy.name());
        assertThat(cache.get("a")).isEqualTo("1");
    }

    @Test
    void shrinkingEvictsInThePolicysOrder() {
        cache.putAll(Map.of("a", "1", "b", "2", "c", "3"));
        assertThat(cache.get("b")).isEqualTo("2");
        bean.setMaximumSize(1);
        assertThat(cache.capacity()).isOne();
        assertThat(cache).extracting(Cache.Entry::getKey).containsExactly("b");
    }

    /** A remote client can read an exception only if it has its class, and that of every cause. */
    @Test
    void aBadValueIsRefusedWithAJdkExceptionAndChangesNothing() {
        assertThatThrownBy(() -> bean.setPolicy("fifo"))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("fifo", "mru")
                .hasNoCause();
        assertThatThrownBy(() -> bean.setPolicy(null)).isExactlyInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> bean.setMaximumSize(-1))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("-1");
        assertThat(cache.policy()).isEqualTo(EvictionPolicy.FBR);
        assertThat(cache.capacity()).isEqualTo(5);
    }
}
