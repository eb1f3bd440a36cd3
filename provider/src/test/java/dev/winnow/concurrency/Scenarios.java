package dev.winnow.concurrency;

import static java.util.Comparator.comparing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;

/** Seeded scenarios for two threads. Lincheck's own generator cannot give inherited operations a range of keys. */
final class Scenarios {
    /** Marks an operation. Its first number is in the range of the keys, and any others are values. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Step {}

    private final Random random;
    private final List<Method> operations;
    private final int keys;

    Scenarios(Class<? extends CacheActors> actors, int keys) {
        this.random = new Random(actors.getSimpleName().hashCode());
        this.keys = keys;
        this.operations = Arrays.stream(actors.getMethods())
                .filter(method -> method.isAnnotationPresent(Step.class))
                .sorted(comparing(Method::getName))
                .toList();
    }

    ExecutionScenario next(int perThread) {
        return new ExecutionScenario(actors(2), List.of(actors(perThread), actors(perThread)), actors(2), null);
    }

    private List<Actor> actors(int count) {
        return Stream.generate(() -> operations.get(random.nextInt(operations.size())))
                .limit(count)
                .map(method -> new Actor(method, arguments(method.getParameterTypes())))
                .toList();
    }

    private List<Object> arguments(Class<?>[] types) {
        List<Object> arguments = new ArrayList<>();
        for (Class<?> type : types) {
            if (type.isEnum()) {
                arguments.add(type.getEnumConstants()[random.nextInt(type.getEnumConstants().length)]);
            } else {
                arguments.add(arguments.isEmpty() ? random.nextInt(keys) : 1 + random.nextInt(3));
            }
        }
        return arguments;
    }
}
