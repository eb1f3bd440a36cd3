package dev.winnow.testing;

import dev.winnow.testing.Scenario.Backing;
import dev.winnow.testing.Scenario.Expiry;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test once for each combination of eviction policy, copying, expiry and backing. The test takes a
 * {@link Scenario}, whose invariants are checked afterwards. An attribute narrows its axis. Outside the deep profile,
 * {@link Matrix} chooses a subset.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(Matrix.class)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD) // a wait for a key ignores interrupts
public @interface MatrixTest {
    boolean[] byValue() default {false, true};

    Expiry[] expiry() default {Expiry.NONE, Expiry.AFTER_WRITE, Expiry.AFTER_ACCESS, Expiry.POLICY};

    Backing[] backing() default {Backing.NONE, Backing.LOADER, Backing.WRITER};
}
