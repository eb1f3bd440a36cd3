package dev.winnow.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.model.QuietLog;
import java.util.function.BiFunction;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sticky fault strikes again at every later point, until the operation has returned. */
@ExtendWith(QuietLog.class)
class InjectionTest {
    private static final ClassLoader LOADER = new RewritingLoader();

    @ParameterizedTest(name = "sticky: {0}")
    @ValueSource(booleans = {false, true})
    void anOutOfMemoryErrorAtAnyAllocationLeavesTheCacheWhole(boolean sticky) throws Exception {
        inject(Fault.OUT_OF_MEMORY, sticky);
    }

    @ParameterizedTest(name = "sticky: {0}")
    @ValueSource(booleans = {false, true})
    void aStackOverflowAtAnyCallLeavesTheCacheWhole(boolean sticky) throws Exception {
        inject(Fault.STACK_OVERFLOW, sticky);
    }

    @SuppressWarnings("unchecked") // the two copies of Winnow share only the JDK's types
    private static void inject(Fault fault, boolean sticky) throws ReflectiveOperationException {
        var injection = (BiFunction<String, Boolean, String>)
                LOADER.loadClass(Injection.class.getName()).getConstructor().newInstance();

        String summary = injection.apply(fault.name(), sticky);

        assertThat(summary).contains("cases passed");
        System.out.println(fault + (sticky ? ", sticky: " : ", once: ") + summary);
    }
}
