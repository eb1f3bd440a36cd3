/**
 * Owns the open cache managers, and the opening and closing of their caches by name. It is the top layer, and may call
 * every other package.
 */
@NullMarked
package dev.winnow.internal.manager;

import org.jspecify.annotations.NullMarked;
