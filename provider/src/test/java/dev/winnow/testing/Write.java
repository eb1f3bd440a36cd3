package dev.winnow.testing;

import static dev.winnow.testing.Box.box;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Every way to write a value through the API. */
public enum Write {
    PUT(true, true),
    PUT_WITH_LIFETIME(true, true),
    GET_AND_PUT(true, true),
    PUT_ALL(true, true),
    INVOKE(true, true),
    PUT_IF_ABSENT(true, false),
    REPLACE(false, true),
    REPLACE_IF_EQUAL(false, true),
    GET_AND_REPLACE(false, true);

    private final boolean creates;
    private final boolean updates;

    Write(boolean creates, boolean updates) {
        this.creates = creates;
        this.updates = updates;
    }

    public static List<Write> creating() {
        return Stream.of(values()).filter(write -> write.creates).toList();
    }

    public static List<Write> updating() {
        return Stream.of(values()).filter(write -> write.updates).toList();
    }

    /** A key for this way alone, so that one cache can try them all. */
    public String key() {
        return name();
    }

    public void apply(Scenario s, Box value) {
        switch (this) {
            case PUT -> s.cache.put(key(), value);
            case PUT_WITH_LIFETIME -> s.cache.put(key(), value, Scenario.LIFETIME);
            case GET_AND_PUT -> s.cache.getAndPut(key(), value);
            case PUT_ALL -> s.cache.putAll(Map.of(key(), value));
            case INVOKE -> s.process(key(), entry -> entry.setValue(value));
            case PUT_IF_ABSENT -> s.cache.putIfAbsent(key(), value);
            case REPLACE -> s.cache.replace(key(), value);
            case REPLACE_IF_EQUAL -> s.cache.replace(key(), s.cache.peek(key()), value);
            case GET_AND_REPLACE -> s.cache.getAndReplace(key(), value);
        }
    }

    /** Gives each way the entry that it needs to take effect: the value 1, or none for one that only creates. */
    public static List<Write> prepareAll(Scenario s) {
        updating().forEach(write -> s.cache.put(write.key(), box(1)));
        return List.of(values());
    }
}
