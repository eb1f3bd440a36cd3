package dev.winnow.internal.copy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.internal.copy.Kinds.Pair;
import dev.winnow.testing.Box;
import java.io.ObjectInputFilter;
import java.util.function.BinaryOperator;

/** A program that copies a bean in a JVM whose options rule out plans. It fails unless the outcome is its argument. */
public final class Copying {
    private Copying() {}

    public static void main(String[] arguments) {
        ClassLoader loader = Copying.class.getClassLoader();
        StoredForms.preload(loader);
        Serialized box = (Serialized) StoredForms.of(Box.box(1), loader);
        if (arguments[0].equals("serialized")) {
            assertThat(box.restore()).isEqualTo(Box.box(1));
        } else {
            Serialized immutable = (Serialized) StoredForms.of(new Pair("a", 1, "b"), loader);
            assertThatThrownBy(box::restore).hasMessageContaining("REJECTED");
            assertThatThrownBy(immutable::restore).hasMessageContaining("REJECTED");
        }
    }

    public static final class Factory implements BinaryOperator<ObjectInputFilter> {
        @Override
        public ObjectInputFilter apply(ObjectInputFilter current, ObjectInputFilter requested) {
            return ObjectInputFilter.Config.createFilter("!dev.winnow.**");
        }
    }
}
