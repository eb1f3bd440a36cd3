/**
 * Owns the cache that users hold, its administration and trials, and the factory that wires its parts together. It may
 * call every package but {@code manager} and {@code remote}.
 */
@NullMarked
package dev.winnow.internal.cache;

import org.jspecify.annotations.NullMarked;
