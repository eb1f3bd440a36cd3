package dev.winnow.internal.support;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers what goes wrong in steps that must all be tried, and throws the first failure at the end. */
public final class Failures {
    /** How far to follow the causes of a failure, which may form a cycle. */
    static final int MAX_CAUSES = 16;

    private static final int MAX_SUPPRESSED = 8;

    private @Nullable RuntimeException first;

    /** Returns what user code threw as the type that JCache prescribes, wrapping it at most once. */
    public static <X extends RuntimeException> X as(Class<X> type, Function<Throwable, X> wrapper, Throwable thrown) {
        Interrupts.restore(thrown);
        return type.isInstance(thrown) ? type.cast(thrown) : wrapper.apply(thrown);
    }

    public static Stream<Throwable> withCauses(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES);
    }

    /** Tries a step for each element. */
    public static <T> void attemptEach(Iterable<T> elements, Consumer<? super T> step) {
        Failures failures = new Failures();
        elements.forEach(element -> failures.attempt(() -> step.accept(element)));
        failures.throwFirst();
    }

    public void attempt(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException e) {
            add(e);
        }
    }

    @SuppressWarnings("ReferenceEquality") // a callback may throw one instance again and again
    public void add(RuntimeException failure) {
        if (first == null) {
            first = failure;
        } else if (failure != first && first.getSuppressed().length < MAX_SUPPRESSED) {
            first.addSuppressed(failure);
        }
    }

    public void throwFirst() {
        if (first != null) {
            throw first;
        }
    }
}
