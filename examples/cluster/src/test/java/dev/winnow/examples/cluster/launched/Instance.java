package dev.winnow.examples.cluster.launched;

/** What a test can ask of a running application. Results come back as text. */
public interface Instance {
    /** Calls a cached method. If it runs, it returns the given value. */
    String call(Method method, Key key, String id, Value value, String text);

    /** Starts such a call, and returns once the method is running. It stays there until {@link #finish}. */
    void beginCall(Method method, String id, String text);

    /** Starts an entry processor that sets an item, and returns once it is running. It commits at {@link #finish}. */
    void beginInvoke(String id, String text);

    /** Lets what was begun go on, and returns its result. */
    String finish();

    void evict(Key key, String id);

    void evictAll();

    /** Whether either tier has an item. */
    boolean isStored(Key key, String id);

    /** Whether there is a local copy of an item. */
    boolean hasCopy(Key key, String id);

    /** Writes through Spring's {@code Cache}. */
    void put(String cache, String key, String text);

    String get(String cache, String key);

    /** Writes to a JCache cache with declared types. */
    void putTyped(String key, String text);

    String getTyped(String key);

    /** Gives the keys from 0 the same value, a repeated letter, in one {@code putAll}. */
    void putAll(String cache, int keys, String letter, int length);

    /** Counts the keys from 0 whose values start with a letter. */
    int count(String cache, int keys, String letter);

    void clear(String cache);

    /** How many failed reads the {@code CacheErrorHandler} has seen. */
    int handledErrors();
}
