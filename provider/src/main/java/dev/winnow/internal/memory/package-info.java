/** Owns the estimate of how much heap a key and a value retain. It knows no cache, and calls only the JDK. */
@NullMarked
package dev.winnow.internal.memory;

import org.jspecify.annotations.NullMarked;
