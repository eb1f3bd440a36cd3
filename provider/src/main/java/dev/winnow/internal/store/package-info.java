/**
 * Owns the entries: the concurrent table, entry locks, deadlines and the bound. It may call {@code shadow},
 * {@code policy} and the layers below them. It knows nothing of JCache, and values are opaque here.
 */
@NullMarked
package dev.winnow.internal.store;

import org.jspecify.annotations.NullMarked;
