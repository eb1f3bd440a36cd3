package dev.winnow.examples.cluster.launched;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Serves calls of an interface over the standard streams. A request is a line with a method's name and its arguments, separated
 * by tabs. The reply is a line with {@link #RESULT} or {@link #FAILURE} and a text.
 */
public final class Commands {
    public static final String RESULT = "= ";
    public static final String FAILURE = "! ";

    private Commands() {}

    /** Replies once when the target has started. Ends the process when the input ends, so that it never outlives its test. */
    static <T> void serve(Class<T> type, Supplier<T> start) throws IOException {
        PrintStream replies = System.out;
        System.setOut(System.err);
        try {
            T target = start.get();
            replies.println(RESULT + "started");
            BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String line; (line = requests.readLine()) != null; ) {
                replies.println(answer(type, target, line.split("\t", -1)).replaceAll("\\R", " "));
            }
        } catch (RuntimeException | ReflectiveOperationException e) {
            replies.println(FAILURE + e);
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    /** Converts an argument or a result. */
    public static Object parse(Class<?> type, String text) {
        if (type.isEnum()) {
            return Stream.of(type.getEnumConstants())
                    .filter(constant -> constant.toString().equals(text))
                    .findAny()
                    .orElseThrow();
        }
        if (type == int.class) {
            return Integer.valueOf(text);
        }
        return type == boolean.class ? Boolean.valueOf(text) : text;
    }

    private static String answer(Class<?> type, Object target, String[] words) throws IllegalAccessException {
        var method = Stream.of(type.getMethods())
                .filter(candidate -> candidate.getName().equals(words[0]))
                .findAny()
                .orElseThrow();
        Object[] arguments = new Object[words.length - 1];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = parse(method.getParameterTypes()[i], words[i + 1]);
        }
        try {
            return RESULT + method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            Throwable failure = e.getCause();
            return FAILURE
                    + Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                            .dropWhile(CompletionException.class::isInstance)
                            .map(Throwable::toString)
                            .collect(Collectors.joining(", caused by "));
        }
    }
}
