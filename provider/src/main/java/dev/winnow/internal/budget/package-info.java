/** Divides a manager's {@code winnow.memory-budget} among the caches that have no bound of their own. */
@NullMarked
package dev.winnow.internal.budget;

import org.jspecify.annotations.NullMarked;
