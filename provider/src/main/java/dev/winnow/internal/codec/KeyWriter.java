package dev.winnow.internal.codec;

import static dev.winnow.internal.codec.CanonicalKeys.DELIMITERS;
import static dev.winnow.internal.codec.CanonicalKeys.MAX_DEPTH;
import static dev.winnow.internal.codec.CanonicalKeys.MAX_LENGTH;
import static dev.winnow.internal.codec.CanonicalKeys.SIMPLE_KEY;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a key in the grammar of {@link CanonicalKeys}. */
final class KeyWriter {
    private KeyWriter() {}

    static String write(@Nullable Object key) throws ReflectiveOperationException {
        String text = write(key, 0);
        checkLength(text.length());
        return text;
    }

    private static String write(@Nullable Object key, int depth) throws ReflectiveOperationException {
        if (key == null) {
            return "null";
        } else if (key instanceof String string) {
            return '"' + escape(string, "\"") + '"';
        }
        Scalar<?> scalar = Scalar.forValue(key);
        if (scalar != null) {
            return scalar.tag() + ':' + token(scalar.print(key));
        } else if (key instanceof Enum<?> constant) {
            return "enum:" + token(constant.getDeclaringClass().getName() + '.' + constant.name());
        } else if (key instanceof Class<?> type) {
            return "Class:" + token(type.getName());
        }
        return composite(key, descend(key, depth));
    }

    private static String composite(Object key, int depth) throws ReflectiveOperationException {
        Class<?> type = key.getClass();
        if (key instanceof List<?> list) {
            return '[' + members(list, depth).join() + ']';
        } else if (key instanceof Set<?> set) {
            return '{' + members(set, depth).sort().join() + '}';
        } else if (key instanceof Map<?, ?> map) {
            Members entries = new Members();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                entries.add(write(entry.getKey(), depth) + '=' + write(entry.getValue(), depth));
            }
            return "Map{" + entries.sort().join() + '}';
        } else if (key instanceof Optional<?> optional) {
            return "Optional(" + (optional.isPresent() ? write(optional.get(), depth) : "") + ')';
        } else if (type.isRecord()) {
            Members components = new Members();
            for (RecordComponent component : type.getRecordComponents()) {
                components.add(token(component.getName()) + '=' + write(valueOf(component, key), depth));
            }
            return "record:" + token(type.getName()) + '(' + components.join() + ')';
        } else if (type.getName().equals(SIMPLE_KEY)) {
            Field params = type.getDeclaredField("params");
            params.setAccessible(true);
            return "SimpleKey(" + parameters((Object[]) params.get(key), depth) + ')';
        }
        throw new Unsupported(type.getTypeName() + " is not supported in a key");
    }

    private static Members members(Collection<?> collection, int depth) throws ReflectiveOperationException {
        Members members = new Members();
        for (Object member : collection) {
            members.add(write(member, depth));
        }
        return members;
    }

    /** Follows {@code Arrays.deepEquals}, to which a {@code String[]} is an {@code Object[]}. */
    private static String parameters(Object[] parameters, int depth) throws ReflectiveOperationException {
        Members members = new Members();
        for (Object parameter : parameters) {
            if (parameter instanceof Object[] array) {
                members.add("Object[" + parameters(array, descend(array, depth)) + ']');
            } else if (parameter != null && parameter.getClass().isArray()) {
                members.add(primitives(parameter));
            } else {
                members.add(write(parameter, depth));
            }
        }
        return members.join();
    }

    private static String primitives(Object array) {
        Scalar<?> scalar = Scalar.forTag(array.getClass().getComponentType().getName());
        Members members = new Members();
        for (int i = 0; i < Array.getLength(array); i++) {
            members.add(token(scalar.print(Array.get(array, i))));
        }
        return scalar.tag() + '[' + members.join() + ']';
    }

    /** Prefers the field, which is what {@code equals} compares. A module that is not open has only the accessor. */
    private static @Nullable Object valueOf(RecordComponent component, Object key) throws ReflectiveOperationException {
        Field field = key.getClass().getDeclaredField(component.getName());
        return field.trySetAccessible()
                ? field.get(key)
                : component.getAccessor().invoke(key);
    }

    private static String token(String text) {
        return escape(text, DELIMITERS);
    }

    private static String escape(String text, String delimiters) {
        checkLength(text.length());
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            if (Character.isISOControl(c) || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
                escaped.append("\\u").append(HexFormat.of().toHexDigits((char) c));
            } else if (c == '\\' || delimiters.indexOf(c) >= 0) {
                escaped.append('\\').append((char) c);
            } else {
                escaped.appendCodePoint(c);
            }
        }
        return escaped.toString();
    }

    private static int descend(Object container, int depth) {
        if (depth >= MAX_DEPTH) {
            throw new Unsupported(
                    container.getClass().getTypeName() + " is in a cycle, or nested more than " + MAX_DEPTH + " deep");
        }
        return depth + 1;
    }

    private static void checkLength(int length) {
        if (length > MAX_LENGTH) {
            throw new Unsupported("its text is longer than " + MAX_LENGTH + " characters");
        }
    }

    /** Checks the length as it grows, since a small key that shares its parts can have an enormous text. */
    private static final class Members {
        private final List<String> texts = new ArrayList<>();
        private int length;

        void add(String text) {
            length += text.length() + 1;
            checkLength(length);
            texts.add(text);
        }

        Members sort() {
            Collections.sort(texts);
            return this;
        }

        String join() {
            return String.join(",", texts);
        }
    }

    /** Says why a key has no canonical form, in words for the user. */
    static final class Unsupported extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        Unsupported(String reason) {
            super(reason);
        }
    }
}
