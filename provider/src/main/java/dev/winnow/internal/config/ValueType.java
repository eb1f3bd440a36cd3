package dev.winnow.internal.config;

import dev.winnow.internal.support.Text;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * A kind of value that settings take. Both functions refuse a value by throwing an {@link IllegalArgumentException} that
 * says, in sentences, what is wrong with it.
 *
 * @param javaType what code passes in place of text
 * @param allowed describes the valid values
 * @param parser converts text that is neither empty, padded nor quoted; a {@code String} given for a type of
 *     {@code String} skips it, and reaches the check as it was written
 * @param check vets a value, whether parsed or passed by code, and returns its canonical form
 */
record ValueType<T>(
        Class<T> javaType, String allowed, BiFunction<String, ClassLoader, T> parser, UnaryOperator<T> check) {

    /** Takes an object of the right type as it is, and any other by its text. */
    T convert(Object value, ClassLoader loader) {
        try {
            return check.apply(javaType.isInstance(value) ? javaType.cast(value) : parser.apply(textOf(value), loader));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(e.getMessage() + " Allowed: " + allowed + ".", e.getCause());
        }
    }

    private static String textOf(Object value) {
        String text = Text.unquote(value instanceof Class<?> type ? type.getName() : value.toString());
        if (text.isEmpty()) {
            throw new IllegalArgumentException("The value is empty.");
        }
        return text;
    }
}
