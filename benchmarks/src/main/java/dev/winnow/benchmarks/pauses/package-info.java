/**
 * Measures how long an operation on a whole cache makes a writer wait. It uses Winnow's public API, but for a clock that can
 * be put forward.
 */
@NullMarked
package dev.winnow.benchmarks.pauses;

import org.jspecify.annotations.NullMarked;
