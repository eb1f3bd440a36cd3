package dev.winnow.internal.copy;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Copies a hash map by putting its mappings in order. Each copy hashes its own keys, whose hashes may be their identities. */
final class HashMapPlan extends Plan {
    private final IntFunction<Map<@Nullable Object, @Nullable Object>> ofSize;

    HashMapPlan(IntFunction<Map<@Nullable Object, @Nullable Object>> ofSize) {
        this.ofSize = ofSize;
    }

    @Override
    boolean write(Object object, TapeWriter out) {
        @Nullable Object[] mappings = JdkPlans.keysAndValues(object);
        out.writeConstant(mappings.length / 2);
        for (int i = 0; i < mappings.length; i += 2) {
            if (!out.write(mappings[i])) {
                out.requireAcyclic();
            }
            out.write(mappings[i + 1]);
        }
        HashTables.requireDefaults((HashMap<?, ?>) object);
        return false;
    }

    @Override
    Object read(TapeReader in) throws IOException {
        int size = in.readSize();
        Map<@Nullable Object, @Nullable Object> copy = in.allocated(ofSize.apply(size));
        for (int i = 0; i < size; i++) {
            copy.put(in.read(), in.read());
        }
        return copy;
    }

    @Override
    boolean allocatesFirst() {
        return true;
    }
}
