package dev.winnow.examples.cluster.launched;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.winnow.WinnowCache;
import dev.winnow.spring.WinnowSpringCacheManager;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.cache.Cache;
import javax.cache.configuration.MutableConfiguration;
import org.springframework.cache.interceptor.SimpleKeyGenerator;

/** Carries out a test's requests in the application, one at a time. */
final class Driver implements Instance {
    private final Catalog catalog;
    private final WinnowSpringCacheManager manager;
    private final AtomicInteger errors;

    private CompletableFuture<Void> resumed;
    private CompletableFuture<Object> begun;

    Driver(Catalog catalog, WinnowSpringCacheManager manager, AtomicInteger errors) {
        this.catalog = catalog;
        this.manager = manager;
        this.errors = errors;
    }

    @Override
    public String call(Method method, Key key, String id, Value value, String text) {
        catalog.use(() -> value.of(text));
        return String.valueOf(method.call(catalog, key.parameters(id)));
    }

    @Override
    public void beginCall(Method method, String id, String text) {
        begin(pause -> {
            catalog.use(() -> {
                pause.run();
                return text;
            });
            return method.call(catalog, Key.TEXT.parameters(id));
        });
    }

    @Override
    public void beginInvoke(String id, String text) {
        begin(pause -> cache("items").invoke(id, (entry, arguments) -> {
            pause.run();
            entry.setValue(text);
            return text;
        }));
    }

    @Override
    public String finish() {
        resumed.complete(null);
        return String.valueOf(begun.join());
    }

    @Override
    public void evict(Key key, String id) {
        catalog.changed(key.parameters(id));
    }

    @Override
    public void evictAll() {
        catalog.allChanged();
    }

    @Override
    public boolean isStored(Key key, String id) {
        return cache("items").containsKey(SimpleKeyGenerator.generateKey(key.parameters(id)));
    }

    @Override
    public boolean hasCopy(Key key, String id) {
        return cache("items").peek(SimpleKeyGenerator.generateKey(key.parameters(id))) != null;
    }

    @Override
    public void put(String cache, String key, String text) {
        manager.getCache(cache).put(key, text);
    }

    @Override
    public String get(String cache, String key) {
        return manager.getCache(cache).get(key, String.class);
    }

    @Override
    public void putTyped(String key, String text) {
        typed().put(key, text);
    }

    @Override
    public String getTyped(String key) {
        return typed().get(key);
    }

    @Override
    public void putAll(String cache, int keys, String letter, int length) {
        String value = letter.repeat(length);
        cache(cache).putAll(IntStream.range(0, keys).boxed().collect(toMap(key -> key, key -> value)));
    }

    @Override
    public int count(String cache, int keys, String letter) {
        return (int) cache(cache).getAll(IntStream.range(0, keys).boxed().collect(toSet())).values().stream()
                .filter(value -> ((String) value).startsWith(letter))
                .count();
    }

    @Override
    public void clear(String cache) {
        manager.getCache(cache).clear();
    }

    @Override
    public int handledErrors() {
        return errors.get();
    }

    /** Runs a task on another thread, until it calls the pause that it is given. */
    private void begin(Function<Runnable, Object> task) {
        CompletableFuture<Void> paused = new CompletableFuture<>();
        CompletableFuture<Void> resume = new CompletableFuture<>();
        resumed = resume;
        begun = CompletableFuture.supplyAsync(
                () -> task.apply(() -> {
                    paused.complete(null);
                    resume.join();
                }),
                runnable -> new Thread(runnable).start());
        CompletableFuture.anyOf(paused, begun).join();
        if (!paused.isDone()) {
            throw new IllegalStateException("It ended without running, with " + begun.join());
        }
    }

    private WinnowCache<Object, Object> cache(String name) {
        manager.getCache(name);
        return manager.getJCacheManager().getCache(name);
    }

    private Cache<String, String> typed() {
        Cache<String, String> cache = manager.getJCacheManager().getCache("typed", String.class, String.class);
        return cache != null
                ? cache
                : manager.getJCacheManager()
                        .createCache(
                                "typed",
                                new MutableConfiguration<String, String>().setTypes(String.class, String.class));
    }
}
