/** Owns the stored forms of a clustered cache: keys as canonical text, and values as bytes. It needs only the JDK. */
@NullMarked
package dev.winnow.internal.codec;

import org.jspecify.annotations.NullMarked;
