/**
 * Owns what happens to a value on its way in and out: type checks, copying, weighing and the choice of its lifetime. It
 * may call {@code config}, {@code store} and the layers below them.
 */
@NullMarked
package dev.winnow.internal.value;

import org.jspecify.annotations.NullMarked;
