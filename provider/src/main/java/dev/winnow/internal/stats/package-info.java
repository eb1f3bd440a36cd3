/**
 * Owns a cache's counters, and the view and the snapshot of them. It may call {@code store} and the layers below it.
 */
@NullMarked
package dev.winnow.internal.stats;

import org.jspecify.annotations.NullMarked;
