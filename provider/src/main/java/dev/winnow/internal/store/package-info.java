/**
 * Owns the entries: the concurrent table, per-key claims, deadlines and the bound. It calls the policies and
 * sketches, and knows nothing of JCache. Values are opaque here.
 */
@NullMarked
package dev.winnow.internal.store;

import org.jspecify.annotations.NullMarked;
