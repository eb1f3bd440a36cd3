/**
 * Owns the entry listeners and the eviction listener, and the delivery of events to them. It may call {@code value},
 * {@code stats}, {@code config}, {@code store} and the layers below them.
 */
@NullMarked
package dev.winnow.internal.event;

import org.jspecify.annotations.NullMarked;
