package dev.winnow.examples.cluster.launched;

import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** The kinds of parameter list from which Spring makes a key. */
public enum Key {
    TEXT,
    PAIR,
    NO_PARAMETERS,
    NULL_PARAMETER,
    ARRAY_PARAMETER,
    RECORD,
    LIST,
    ARRAY_LIST,
    SET,
    REVERSED_SET,
    OPAQUE;

    record Delivery(String product, DayOfWeek day, LocalDate from) implements Serializable {}

    Object[] parameters(String id) {
        return switch (this) {
            case TEXT -> new Object[] {id};
            case PAIR -> new Object[] {id, "en"};
            case NO_PARAMETERS -> new Object[] {};
            case NULL_PARAMETER -> new Object[] {id, null};
            case ARRAY_PARAMETER -> new Object[] {id, new int[] {1, 2}};
            case RECORD -> new Object[] {new Delivery(id, DayOfWeek.MONDAY, LocalDate.of(2020, 2, 29))};
            case LIST -> new Object[] {List.of(id)};
            case ARRAY_LIST -> new Object[] {new ArrayList<>(List.of(id))};
            case SET -> new Object[] {new LinkedHashSet<>(List.of(id, "en"))};
            case REVERSED_SET -> new Object[] {new LinkedHashSet<>(List.of("en", id))};
            case OPAQUE -> new Object[] {new AtomicReference<>(id)};
        };
    }
}
