/** A cache's statistics as Micrometer meters. Calls Micrometer and Winnow's public API. */
@NullMarked
package dev.winnow.examples.micrometer;

import org.jspecify.annotations.NullMarked;
