/** Owns the small summaries of a stream of hashes. They are single-threaded and call nothing else in Winnow. */
@NullMarked
package dev.winnow.internal.sketch;

import org.jspecify.annotations.NullMarked;
