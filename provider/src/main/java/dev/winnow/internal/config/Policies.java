package dev.winnow.internal.config;

import dev.winnow.EvictionPolicy;
import java.util.Set;

/** The value of a setting that lists policies. */
public record Policies(Set<EvictionPolicy> members) {
    EvictionPolicy[] toArray() {
        return members.stream().sorted().toArray(EvictionPolicy[]::new);
    }
}
