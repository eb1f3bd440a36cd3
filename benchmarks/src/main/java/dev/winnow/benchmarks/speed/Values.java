package dev.winnow.benchmarks.speed;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Values like those of applications. None is {@code Cloneable}, or cache2k would make only a shallow copy. */
@SuppressWarnings("JavaUtilDate") // applications have them
final class Values {
    private Values() {}

    static Price price(int number) {
        return new Price("article " + number, BigDecimal.valueOf(number, 2), Instant.ofEpochSecond(number));
    }

    record Price(String article, BigDecimal amount, Instant since) implements Serializable {}

    /** A bean with a list of three beans, a map and two dates. */
    static final class Order implements Serializable {
        private static final long serialVersionUID = 1;

        final List<Line> lines = new ArrayList<>();
        final Map<String, String> notes = new HashMap<>(Map.of("channel", "web", "wrapping", "none"));
        long id;
        Date placed;
        LocalDate due;

        Order(int number) {
            id = number;
            placed = new Date(number);
            due = LocalDate.ofEpochDay(number % 1_000);
            for (int quantity = 1; quantity <= 3; quantity++) {
                lines.add(new Line(quantity));
            }
        }
    }

    static final class Line implements Serializable {
        private static final long serialVersionUID = 1;

        String article;
        int quantity;
        BigDecimal price;

        Line(int quantity) {
            this.article = "article " + quantity;
            this.quantity = quantity;
            this.price = BigDecimal.valueOf(199L * quantity, 2);
        }
    }
}
