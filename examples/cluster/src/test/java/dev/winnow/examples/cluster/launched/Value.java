package dev.winnow.examples.cluster.launched;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The kinds of result that a cached method returns. */
public enum Value {
    TEXT,
    NULL,
    RECORD,
    SUB_LIST,
    KEY_SET,
    NOT_SERIALIZABLE;

    record Unserializable(String text) {}

    Object of(String text) {
        return switch (this) {
            case TEXT -> text;
            case NULL -> null;
            case RECORD -> new Product(text);
            case SUB_LIST -> new ArrayList<>(List.of(text, "rest")).subList(0, 1);
            case KEY_SET -> new HashMap<>(Map.of(text, 1)).keySet();
            case NOT_SERIALIZABLE -> new Unserializable(text);
        };
    }
}
