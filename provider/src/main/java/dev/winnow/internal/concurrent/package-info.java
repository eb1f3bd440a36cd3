/**
 * Owns locks, executors and deadlock detection, none of which knows what a cache is. It may call {@code support}.
 */
@NullMarked
package dev.winnow.internal.concurrent;

import org.jspecify.annotations.NullMarked;
