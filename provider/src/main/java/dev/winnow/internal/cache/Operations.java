package dev.winnow.internal.cache;

import dev.winnow.internal.ops.AsyncOperations;
import dev.winnow.internal.ops.Loading;
import dev.winnow.internal.ops.ReadPath;
import dev.winnow.internal.ops.WritePath;

/** The ways in which a cache's entries are read and changed. */
record Operations<K, V>(
        ReadPath<K, V> reads, WritePath<K, V> writes, Loading<K, V> loading, AsyncOperations<K, V> async) {}
