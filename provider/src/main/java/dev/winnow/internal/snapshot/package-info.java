/**
 * Owns the file that keeps a cache's frequency sketch between runs. It may call {@code store} and the layers below it.
 */
@NullMarked
package dev.winnow.internal.snapshot;

import org.jspecify.annotations.NullMarked;
