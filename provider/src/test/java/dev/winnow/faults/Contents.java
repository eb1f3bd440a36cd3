package dev.winnow.faults;

import dev.winnow.EvictionPolicy;
import dev.winnow.testing.Box;
import java.util.HashMap;
import java.util.Map;

/**
 * What a cache holds.
 *
 * @param frequencies empty unless the policy counts exactly
 */
record Contents(Map<String, Box> values, Map<String, Long> frequencies) {
    static Contents of(Subject subject) {
        boolean exact = subject.cache.policy() != EvictionPolicy.ADAPTIVE && subject.setup != Setup.TINYLFU_ESTIMATED;
        Contents contents = new Contents(new HashMap<>(), new HashMap<>());
        for (String key : subject.keys) {
            Box value = subject.cache.peek(key);
            if (value != null) {
                contents.values.put(key, value);
                if (exact) {
                    contents.frequencies.put(key, subject.cache.frequency(key));
                }
            }
        }
        return contents;
    }
}
