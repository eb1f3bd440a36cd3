package dev.winnow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * {@code released-api.txt} has a paragraph for each public type: its name, then its supertypes and public members. Users
 * have compiled against every line, so a release adds lines and never changes one.
 */
class ReleasedApiTest {
    @ParameterizedTest(name = "{0}")
    @MethodSource
    void everyReleasedSignatureRemains(Class<?> type, List<String> released) {
        assertThat(type).isPublic();
        assertThat(signaturesOf(type)).containsAll(released);
    }

    static Stream<Arguments> everyReleasedSignatureRemains() throws IOException {
        try (InputStream list = ReleasedApiTest.class.getResourceAsStream("released-api.txt")) {
            return Stream.of(new String(list.readAllBytes(), UTF_8).split("\\R{2}", -1))
                    .map(paragraph -> paragraph.lines().map(String::strip).toList())
                    .map(lines -> Arguments.of(lines.get(0), lines.subList(1, lines.size())));
        }
    }

    static List<String> signaturesOf(Class<?> type) {
        Stream<String> supertypes = Stream.concat(
                        Stream.of(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(Objects::nonNull)
                .map(supertype -> "is " + supertype.getTypeName());
        Stream<String> fields = Stream.of(type.getFields()).map(Field::toGenericString);
        Stream<String> code = Stream.<Executable>concat(Stream.of(type.getConstructors()), Stream.of(type.getMethods()))
                .filter(member -> member.getDeclaringClass() == type && !member.isSynthetic())
                .map(Executable::toGenericString);
        return Stream.of(supertypes, fields, code)
                .flatMap(Stream::sorted)
                .map(signature -> signature
                        .replace(type.getName() + ".", "")
                        .replaceAll("public |abstract |default |final |java\\.lang\\.", ""))
                .toList();
    }
}
