package dev.winnow.internal.codec;

import static dev.winnow.internal.codec.CanonicalKeys.DELIMITERS;
import static dev.winnow.internal.codec.CanonicalKeys.MAX_DEPTH;
import static dev.winnow.internal.codec.CanonicalKeys.MAX_LENGTH;
import static dev.winnow.internal.codec.CanonicalKeys.SIMPLE_KEY;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Parses the grammar of {@link CanonicalKeys}. Malformed text ends in an unchecked exception. */
final class KeyReader {
    private final String text;
    private final ClassLoader loader;
    private int position;
    private int depth;

    private KeyReader(String text, ClassLoader loader) {
        this.text = text;
        this.loader = loader;
    }

    /**
     * Writing the result again rejects all that the parser lets through: trailing text, a second spelling, a repeated
     * member, a misplaced array, and a component that reflection has widened.
     */
    static @Nullable Object read(String text, ClassLoader loader) throws ReflectiveOperationException {
        require(text.length() <= MAX_LENGTH, "the text is too long");
        Object key = new KeyReader(text, loader).key();
        require(KeyWriter.write(key).equals(text), "the copy has another text");
        return key;
    }

    private @Nullable Object key() throws ReflectiveOperationException {
        if (accept('"')) {
            String string = until("\"");
            expect('"');
            return string;
        }
        String head = until(DELIMITERS);
        if (accept('[')) {
            return head.isEmpty() ? members(']', this::key) : array(head);
        } else if (accept('{')) {
            return head.isEmpty() ? new LinkedHashSet<>(members('}', this::key)) : map();
        } else if (accept('(')) {
            return switch (head) {
                case "Optional" -> optional();
                case "SimpleKey" -> simpleKey();
                default -> record(head);
            };
        }
        return head.equals("null") ? null : scalar(head);
    }

    private Object scalar(String token) throws ClassNotFoundException {
        int colon = token.indexOf(':');
        require(colon > 0, "a tag is missing");
        String tag = token.substring(0, colon);
        String value = token.substring(colon + 1);
        return switch (tag) {
            case "Class" -> Classes.load(value, loader);
            case "enum" -> constant(value);
            default -> Scalar.forTag(tag).parse(value);
        };
    }

    private Object constant(String qualified) throws ClassNotFoundException {
        int dot = qualified.lastIndexOf('.');
        Class<?> type = Classes.load(qualified.substring(0, dot), loader);
        require(type.isEnum(), "the class is not an enum");
        String name = qualified.substring(dot + 1);
        for (Object constant : type.getEnumConstants()) {
            if (((Enum<?>) constant).name().equals(name)) {
                return constant;
            }
        }
        throw new IllegalArgumentException("the enum has no such constant");
    }

    private Object array(String elementType) throws ReflectiveOperationException {
        if (elementType.equals("Object")) {
            return members(']', this::key).toArray();
        }
        Scalar<?> scalar = Scalar.forTag(elementType);
        require(Scalar.isBox(scalar.type()), "the element type is not primitive");
        List<Object> elements = new ArrayList<>();
        while (hasMember(']', elements.isEmpty())) {
            elements.add(scalar.parse(until(DELIMITERS)));
        }
        Object array = Array.newInstance(Classes.load(elementType, loader), elements.size());
        for (int i = 0; i < elements.size(); i++) {
            Array.set(array, i, elements.get(i));
        }
        return array;
    }

    private Object map() throws ReflectiveOperationException {
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        members('}', () -> {
            Object key = key();
            expect('=');
            return map.put(key, key());
        });
        return map;
    }

    private Object optional() throws ReflectiveOperationException {
        List<@Nullable Object> content = members(')', this::key);
        return Optional.ofNullable(content.isEmpty() ? null : content.get(0));
    }

    private Object simpleKey() throws ReflectiveOperationException {
        Object parameters = members(')', this::key).toArray();
        return Classes.load(SIMPLE_KEY, loader).getConstructor(Object[].class).newInstance(parameters);
    }

    private Object record(String head) throws ReflectiveOperationException {
        require(head.startsWith("record:"), "unknown tag");
        Class<?> type = Classes.load(head.substring("record:".length()), loader);
        require(type.isRecord(), "the class is not a record");
        List<String> names = new ArrayList<>();
        List<@Nullable Object> values = members(')', () -> {
            names.add(until(DELIMITERS));
            expect('=');
            return key();
        });
        RecordComponent[] components = type.getRecordComponents();
        require(components.length == names.size(), "the record has other components");
        Class<?>[] types = new Class<?>[components.length];
        for (int i = 0; i < components.length; i++) {
            require(components[i].getName().equals(names.get(i)), "the record has other components");
            types[i] = components[i].getType();
        }
        Constructor<?> constructor = type.getDeclaredConstructor(types);
        constructor.setAccessible(true);
        return constructor.newInstance(values.toArray());
    }

    private List<@Nullable Object> members(char close, Member member) throws ReflectiveOperationException {
        depth++;
        require(depth <= MAX_DEPTH, "the nesting is too deep");
        List<@Nullable Object> members = new ArrayList<>();
        while (hasMember(close, members.isEmpty())) {
            members.add(member.read());
        }
        depth--;
        return members;
    }

    private boolean hasMember(char close, boolean first) {
        if (accept(close)) {
            return false;
        }
        if (!first) {
            expect(',');
        }
        return true;
    }

    private String until(String delimiters) {
        StringBuilder token = new StringBuilder();
        while (position < text.length() && delimiters.indexOf(text.charAt(position)) < 0) {
            if (accept('\\') && accept('u')) {
                token.append((char) HexFormat.fromHexDigits(text, position, position + 4));
                position += 4;
            } else {
                token.append(text.charAt(position++));
            }
        }
        return token.toString();
    }

    private boolean accept(char c) {
        boolean found = position < text.length() && text.charAt(position) == c;
        if (found) {
            position++;
        }
        return found;
    }

    private void expect(char c) {
        require(accept(c), "a delimiter is missing");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    private interface Member {
        @Nullable
        Object read() throws ReflectiveOperationException;
    }
}
