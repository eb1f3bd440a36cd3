package dev.winnow.internal.config;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What one source states for one scope. Precedence is nothing but an order of layers. */
final class Layer {
    private record Stated(Object value, Statement origin) {}

    private final Scope scope;
    private final Map<Setting<?>, Stated> stated = new HashMap<>();
    private final Set<Setting<?>> warnedOf = ConcurrentHashMap.newKeySet();

    Layer(Scope scope) {
        this.scope = scope;
    }

    Scope scope() {
        return scope;
    }

    /** Adds a statement, or throws an {@link IllegalArgumentException} if it is invalid or at odds with an earlier one. */
    void add(Setting<?> setting, Statement statement, ClassLoader loader) {
        Object value = setting.convert(statement.value(), loader);
        Stated earlier = stated.putIfAbsent(setting, new Stated(value, statement));
        if (earlier != null && !earlier.value().equals(value)) {
            throw new IllegalArgumentException("It contradicts " + earlier.origin() + ". Keep one of them.");
        }
        Contradictions.checkWithin(this);
    }

    /** Warns of a setting that this layer {@link #states}, but not again for each further cache that it applies to. */
    void warnOnce(Setting<?> setting, String doubt) {
        if (warnedOf.add(setting)) {
            origin(setting).warn(doubt);
        }
    }

    boolean states(Setting<?> setting) {
        return stated.containsKey(setting);
    }

    boolean statesAny(List<Setting<?>> settings) {
        return settings.stream().anyMatch(this::states);
    }

    /** Returns the value of a setting that this layer {@link #states}. */
    Object value(Setting<?> setting) {
        return requireNonNull(stated.get(setting)).value();
    }

    /** Returns the statement behind a setting that this layer {@link #states}. */
    Statement origin(Setting<?> setting) {
        return requireNonNull(stated.get(setting)).origin();
    }
}
