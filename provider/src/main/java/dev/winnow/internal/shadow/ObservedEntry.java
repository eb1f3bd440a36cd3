package dev.winnow.internal.shadow;

/** What shadows and hot keys see of an entry. */
public interface ObservedEntry<K> {
    K key();

    int hash();

    long weight();

    long deadline();

    boolean isInRegion();
}
