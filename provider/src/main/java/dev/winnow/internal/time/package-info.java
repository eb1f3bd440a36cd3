/**
 * Owns the clock, the timer thread and deadlines. It may call {@code concurrent} and {@code support}.
 */
@NullMarked
package dev.winnow.internal.time;

import org.jspecify.annotations.NullMarked;
