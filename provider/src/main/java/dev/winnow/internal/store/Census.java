package dev.winnow.internal.store;

import java.util.SortedMap;

/**
 * What a store holds at one moment.
 *
 * @param frequencies for each frequency, how many entries have it
 */
public record Census(long size, long weight, long capacity, SortedMap<Long, Long> frequencies) {}
