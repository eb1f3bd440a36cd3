package dev.winnow.faults;

import static dev.winnow.faults.ChildJvm.assertSucceeds;
import static java.util.stream.Collectors.joining;

import dev.winnow.EvictionPolicy;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnJre;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stack or the heap really runs out. */
class ExhaustionTest {
    private static final String FAILED_LAMBDAS =
            "JDK 25 never again links a lambda whose first linking met such an error";
    private static final String QUICK = "-XX:TieredStopAtLevel=1";

    @Test
    void aCallNearTheEndOfTheStackLeavesTheCacheWhole() throws Exception {
        assertSucceeds(QUICK, DeepCalls.class, "1 5");
    }

    /** Without inlining, every call is a place to overflow. */
    @Tag("deep")
    @ParameterizedTest
    @ValueSource(strings = {"-XX:+TieredCompilation", QUICK + " -XX:-Inline"})
    void aCallAtEachDepthLeavesTheCacheWhole(String compiler) throws Exception {
        assertSucceeds(compiler, DeepCalls.class, "5 1");
    }

    @Test
    void aCacheGrowsOnAfterTheHeapWasFull() throws Exception {
        assertSucceeds(QUICK + " -Xmx32m", SmallHeap.class, "ADAPTIVE grow");
    }

    @Tag("deep")
    @ParameterizedTest
    @EnumSource(names = "ADAPTIVE", mode = EnumSource.Mode.EXCLUDE)
    void anExactCacheGrowsOnAfterTheHeapWasFull(EvictionPolicy policy) throws Exception {
        assertSucceeds(QUICK + " -Xmx32m", SmallHeap.class, policy + " grow");
    }

    @Test
    void shrinkingNeedsLittleMemory() throws Exception {
        aWholeCacheOperationNeedsLittleMemory(EvictionPolicy.ADAPTIVE, "resize");
    }

    @Tag("deep")
    @ParameterizedTest
    @CsvSource({
        "ADAPTIVE, removeAll",
        "ADAPTIVE, clear",
        "ADAPTIVE, setPolicy",
        "ADAPTIVE, close",
        "FBR, resize",
        "FBR, removeAll",
        "FBR, clear",
        "FBR, setPolicy",
        "FBR, close"
    })
    void aWholeCacheOperationNeedsLittleMemory(EvictionPolicy policy, String operation) throws Exception {
        assertSucceeds(QUICK + " -Xmx52m", SmallHeap.class, policy + " " + operation);
    }

    @Tag("deep")
    @EnabledOnJre(value = JRE.JAVA_17, disabledReason = FAILED_LAMBDAS)
    @Test
    void aFirstUseAtTheEndOfTheStackDoesNoLastingHarm() throws Exception {
        String setups = Stream.of(Setup.values()).map(Setup::name).collect(joining(" "));
        assertSucceeds(QUICK, ColdStart.class, "STACK_OVERFLOW " + setups);
    }

    @Tag("deep")
    @EnabledOnJre(value = JRE.JAVA_17, disabledReason = FAILED_LAMBDAS)
    @Test
    void aFirstUseOnAFullHeapDoesNoLastingHarm() throws Exception {
        assertSucceeds(QUICK + " -Xmx12m", ColdStart.class, "OUT_OF_MEMORY ADAPTIVE LRU_WITH_EXPIRY DATABASE");
    }
}
