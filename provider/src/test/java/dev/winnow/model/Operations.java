package dev.winnow.model;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.winnow.WinnowCache;
import dev.winnow.model.ModelCache.Visit;
import dev.winnow.model.Script.Role;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.cache.integration.CompletionListener;
import javax.cache.processor.EntryProcessorException;

/** Every operation, with one random set of arguments: once as a call of the cache and once in terms of the model. */
final class Operations {
    record Operation(String name, Supplier<Object> actual, Supplier<Object> expected) {
        static Operation action(String name, Runnable actual, Runnable expected) {
            return new Operation(name, returningNothing(actual), returningNothing(expected));
        }

        private static Supplier<Object> returningNothing(Runnable action) {
            return () -> {
                action.run();
                return null;
            };
        }
    }

    private final WinnowCache<Integer, Integer> cache;
    private final ModelCache model;
    private final Script script;
    private final int key;
    private final int value;
    private final Integer guess;
    private final long lifetime;
    private final boolean replace;
    private final Set<Integer> keys = new TreeSet<>();
    private final Processor processor;

    Operations(WinnowCache<Integer, Integer> cache, ModelCache model, Script script, Random random) {
        this.cache = cache;
        this.model = model;
        this.script = script;
        key = script.failingKey();
        value = script.valueToWrite(key);
        guess = random.nextBoolean() ? Objects.requireNonNullElse(model.peek(key), -1) : -1;
        lifetime = 10L * random.nextInt(8);
        replace = random.nextBoolean();
        random.ints(random.nextInt(6), 0, Script.KEYS).forEach(keys::add);
        processor = Processor.random(random, script);
    }

    /** A result, or the classes of an exception and its causes. */
    static Object outcome(Supplier<?> operation) {
        try {
            return operation.get();
        } catch (RuntimeException e) {
            List<Class<?>> chain = new ArrayList<>();
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                chain.add(cause.getClass());
            }
            return chain;
        }
    }

    List<Operation> reads() {
        Function<Integer, Integer> function = absent -> {
            script.enter(Role.LOADER, absent);
            return script.valueToLoad(absent);
        };
        return List.of(
                new Operation("get", () -> cache.get(key), () -> expectGet(model::fetch, model.hasLoader())),
                new Operation("get with a function", () -> cache.get(key, function), () -> expectGet(function, true)),
                new Operation("containsKey", () -> cache.containsKey(key), () -> model.peek(key) != null),
                new Operation("getAll", () -> cache.getAll(keys), this::expectGetAll),
                Operation.action(
                        "loadAll", this::loadAll, () -> model.inBackground(() -> model.loadAll(keys, replace))),
                new Operation("iterator", () -> iterate(false), () -> expectIteration(false)));
    }

    List<Operation> writes() {
        Map<Integer, Integer> values = new TreeMap<>();
        keys.forEach(each -> values.put(each, script.valueToWrite(each)));
        return List.of(
                Operation.action("put", () -> cache.put(key, value), () -> model.on(key, visit -> visit.write(value))),
                Operation.action(
                        "put with a lifetime",
                        () -> cache.put(key, value, Duration.ofSeconds(lifetime)),
                        () -> model.on(key, visit -> {
                            visit.lifetime = lifetime;
                            return visit.write(value);
                        })),
                new Operation("getAndPut", () -> cache.getAndPut(key, value), () -> expectWriteIf(visit -> true).old),
                new Operation(
                        "putIfAbsent",
                        () -> cache.putIfAbsent(key, value),
                        () -> expectWriteIf(visit -> visit.old == null).old == null),
                new Operation(
                        "replace",
                        () -> cache.replace(key, value),
                        () -> expectWriteIf(visit -> visit.old != null).old != null),
                new Operation(
                        "getAndReplace",
                        () -> cache.getAndReplace(key, value),
                        () -> expectWriteIf(visit -> visit.old != null).old),
                new Operation(
                        "replace if equal",
                        () -> cache.replace(key, guess, value),
                        () -> guess.equals(expectWriteIf(this::holdsGuess).old)),
                Operation.action("putAll", () -> cache.putAll(values), () -> {
                    keys.forEach(model::weigh);
                    model.onEach(keys, visit -> visit.write(values.get(visit.key)));
                }),
                new Operation("invoke", () -> cache.invoke(key, processor), () -> processor.predict(model, key)),
                new Operation("invokeAll", this::invokeAll, this::expectInvokeAll));
    }

    List<Operation> removals() {
        return List.of(
                new Operation("remove", () -> cache.remove(key), () -> model.on(key, Visit::remove) != null),
                new Operation(
                        "getAndRemove",
                        () -> cache.getAndRemove(key),
                        () -> model.on(key, visit -> {
                            visit.remove();
                            return visit.lookUp();
                        })),
                new Operation(
                        "remove if equal",
                        () -> cache.remove(key, guess),
                        () -> model.on(key, visit -> holdsGuess(visit) && visit.remove() != null)),
                new Operation("Iterator.remove", () -> iterate(true), () -> expectIteration(true)),
                Operation.action(
                        "removeAll of keys", () -> cache.removeAll(keys), () -> model.onEach(keys, Visit::remove)),
                Operation.action(
                        "removeAll",
                        cache::removeAll,
                        () -> model.onEach(model.keys(), visit -> {
                            if (visit.old != null) {
                                visit.remove();
                            }
                        })),
                Operation.action("clear", cache::clear, model::clear));
    }

    @Override
    public String toString() {
        return "key %d, keys %s, guess %d, lifetime %d s, replace %b, %s"
                .formatted(key, keys, guess, lifetime, replace, processor);
    }

    private boolean holdsGuess(Visit visit) {
        visit.accessed = true;
        return guess.equals(visit.lookUp());
    }

    private Visit expectWriteIf(Predicate<Visit> condition) {
        return model.on(key, visit -> {
            visit.counted = true;
            if (condition.test(visit)) {
                visit.write(value);
            }
            return visit;
        });
    }

    private Integer expectGet(Function<Integer, Integer> source, boolean loads) {
        Integer found = model.read(key);
        return found == null && loads ? model.on(key, visit -> visit.load(source.apply(key))) : found;
    }

    private Map<Integer, Integer> expectGetAll() {
        Map<Integer, Integer> found = new TreeMap<>();
        keys.forEach(each -> found.computeIfAbsent(each, model::read));
        found.putAll(model.loadAll(
                keys.stream().filter(each -> !found.containsKey(each)).toList(), false));
        return found;
    }

    private void loadAll() {
        CompletableFuture<Exception> failure = new CompletableFuture<>();
        cache.loadAll(keys, replace, new CompletionListener() {
            @Override
            public void onCompletion() {
                onException(null);
            }

            @Override
            public void onException(Exception e) {
                failure.complete(e);
                script.enter(Role.COMPLETION_LISTENER, key);
            }
        });
        if (failure.orTimeout(30, SECONDS).join() instanceof RuntimeException e) {
            throw e;
        }
    }

    /** Walks to the end, so that the order does not matter, and returns the entries and how the removal went. */
    private Map<Integer, Object> iterate(boolean removing) {
        Map<Integer, Object> seen = new TreeMap<>();
        for (var iterator = cache.iterator(); iterator.hasNext(); ) {
            var entry = iterator.next();
            seen.put(entry.getKey(), outcome(() -> {
                if (removing && entry.getKey() == key) {
                    iterator.remove();
                }
                return entry.getValue();
            }));
        }
        return seen;
    }

    private Map<Integer, Object> expectIteration(boolean removing) {
        Map<Integer, Object> seen = new TreeMap<>();
        model.keys().stream()
                .filter(each -> model.peek(each) != null)
                .forEach(each -> seen.put(each, outcome(() -> {
                    Integer found = model.read(each, false);
                    if (removing && each == key) {
                        model.on(key, Visit::remove);
                    }
                    return found;
                })));
        return seen;
    }

    private Map<Integer, Object> invokeAll() {
        Map<Integer, Object> results = new TreeMap<>();
        cache.invokeAll(keys, processor).forEach((each, result) -> results.put(each, outcome(result::get)));
        return results;
    }

    private Map<Integer, Object> expectInvokeAll() {
        Map<Integer, Object> results = new TreeMap<>();
        keys.forEach(each -> results.put(each, outcome(() -> {
            try {
                return processor.predict(model, each);
            } catch (RuntimeException e) {
                throw e instanceof EntryProcessorException ? e : new EntryProcessorException(e);
            }
        })));
        return results;
    }
}
