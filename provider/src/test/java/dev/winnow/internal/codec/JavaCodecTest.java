package dev.winnow.internal.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"serial", "UnusedVariable", "UnusedMethod", "UnusedNestedClass"})
class JavaCodecTest {
    private final JavaCodec codec = new JavaCodec(getClass().getClassLoader());

    record Box(Object content) implements Serializable {}

    record Rec1(String a) implements Serializable {}

    record Rec2(String a, int b) implements Serializable {}

    record Rec3(CharSequence a) implements Serializable {}

    record Rec4(String a) implements Serializable {}

    static class Bean1 implements Serializable {
        private static final long serialVersionUID = 1;
        int a;
    }

    static class Bean2 implements Serializable {
        private static final long serialVersionUID = 1;
        int a;
        int b;
    }

    static class Bean3 extends Bean2 {
        private static final long serialVersionUID = 1;
    }

    static class Bean4 implements Serializable {
        private static final long serialVersionUID = 1;
    }

    static final class Singleton implements Serializable, InvocationHandler {
        static final Singleton INSTANCE = new Singleton();

        private Object readResolve() {
            return INSTANCE;
        }

        @Override
        public Object invoke(Object proxy, Method method, Object[] arguments) {
            return "answer";
        }
    }

    /** Runs in a JVM of its own, since that JVM's filter cannot be removed. */
    static final class Filtered {
        public static void main(String[] arguments) throws IOException {
            JavaCodec codec = new JavaCodec(Filtered.class.getClassLoader());
            codec.encode(1);
            try {
                codec.encode(new TreeMap<>());
            } catch (IOException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @Test
    void ordinaryValuesComeBack() throws IOException {
        Map<Integer, Integer> large = new HashMap<>();
        for (int i = 0; i < 100_000; i++) {
            large.put(i, i);
        }
        for (Object value : List.of(
                "",
                "\ud83d\ude00",
                "\ud800",
                new byte[] {1},
                int.class,
                Box.class,
                large,
                Collections.nCopies(1_000_000, "x"),
                chain(300))) {
            assertThat(copy(value)).isEqualTo(value);
        }
        assertThat(codec.encode("a")).containsExactly(1, 'a');
        assertThat(codec.encode(new byte[] {7})).containsExactly(2, 7);
        assertThat(codec.encode(1)).startsWith(3, 0xac, 0xed);
        assertThat(copy(Singleton.INSTANCE)).isSameAs(Singleton.INSTANCE);
        Object proxy = Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Supplier.class}, Singleton.INSTANCE);
        assertThat(((Supplier<?>) copy(proxy)).get()).isEqualTo("answer");
    }

    @Test
    void viewsAreCopiedInOrder() throws IOException {
        Map<String, Integer> map = new LinkedHashMap<>();
        List.of("c", "a", "b").forEach(key -> map.put(key, map.size()));
        List<String> list = new ArrayList<>(map.keySet());
        for (Collection<?> view : List.<Collection<?>>of(
                map.keySet(),
                map.values(),
                map.entrySet(),
                list.subList(0, 2),
                Collections.unmodifiableList(list.subList(1, 3)),
                new TreeMap<>(map).descendingKeySet())) {
            Collection<?> copy = (Collection<?>) ((Box) copy(new Box(view))).content();
            assertThat(copy.toArray()).containsExactly(view.toArray());
        }
    }

    @Test
    void whatCannotBeReadBackIsNotEncoded() {
        assertThatIOException()
                .isThrownBy(() -> codec.encode(new Box(new Object())))
                .withMessageContaining("java.lang.Object is not Serializable");
        assertThatIOException().isThrownBy(() -> codec.encode(chain(1100))).withMessageContaining("nested");
        assertThatIOException().isThrownBy(() -> codec.encode(chain(100_000))).withMessageContaining("nested");
        assertThatIOException()
                .isThrownBy(() -> codec.encode(Collections.nCopies(1 << 30, 1)))
                .withMessageContaining("array elements");
    }

    @Test
    void aChangedClassIsRefused() throws IOException {
        assertThat(readAs(new Rec1("a"), "Rec4")).isEqualTo(List.of(new Box(new Rec4("a"))));
        assertThatIOException().isThrownBy(() -> readAs(new Rec1("a"), "Rec2")).withMessageContaining("fields changed");
        assertThatIOException()
                .isThrownBy(() -> readAs(new Rec2("a", 1), "Rec1"))
                .withMessageContaining("fields changed");
        assertThatIOException().isThrownBy(() -> readAs(new Rec1("a"), "Rec3")).withMessageContaining("fields changed");
        assertThatIOException().isThrownBy(() -> readAs(new Bean1(), "Bean2")).withMessageContaining("fields changed");
        assertThatIOException()
                .isThrownBy(() -> readAs(new Bean4(), "Bean3"))
                .withMessageContaining("superclass changed");
        assertThatIOException().isThrownBy(() -> readAs(new Bean1(), "Bean9")).withMessageContaining("Bean9");
    }

    @Test
    void damagedBytesAreRefused() throws IOException {
        byte[] bytes = codec.encode(new long[0]);
        for (int length = 0; length < bytes.length; length++) {
            byte[] truncated = Arrays.copyOf(bytes, length);
            assertThatIOException().isThrownBy(() -> codec.decode(truncated));
        }
        ByteBuffer.wrap(bytes).putInt(bytes.length - 4, Integer.MAX_VALUE);
        assertThatIOException().isThrownBy(() -> codec.decode(bytes)).withMessageContaining("array elements");
    }

    @Test
    void theFilterOfTheJvmApplies() throws Exception {
        String path =
                System.getProperty("java.class.path") + File.pathSeparator + System.getProperty("jdk.module.path", "");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djdk.serialFilter=!java.util.TreeMap",
                        "-cp",
                        path,
                        Filtered.class.getName())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), ISO_8859_1))
                .contains("java.util.TreeMap", "REJECTED");
        assertThat(process.waitFor()).isZero();
    }

    private Object copy(Object value) throws IOException {
        return codec.decode(codec.encode(value));
    }

    /** Renames a nested value's class in the stream, so that another class plays its next version. */
    private Object readAs(Object value, String name) throws IOException {
        String stream = new String(codec.encode(List.of(new Box(value))), ISO_8859_1);
        return codec.decode(
                stream.replace(value.getClass().getSimpleName(), name).getBytes(ISO_8859_1));
    }

    private static Object chain(int length) {
        Object chain = "end";
        for (int i = 0; i < length; i++) {
            chain = new Box(chain);
        }
        return chain;
    }
}
