/**
 * Owns the operations on entries: reading, writing, loading, refreshing, processing and iterating. Loaders, writers and
 * processors are called from here. It may call {@code event}, {@code value}, {@code stats} and the layers below them.
 */
@NullMarked
package dev.winnow.internal.ops;

import org.jspecify.annotations.NullMarked;
