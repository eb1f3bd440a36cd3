/** Measures speed and memory beside other providers. It uses Winnow's public API only. */
@NullMarked
package dev.winnow.benchmarks.speed;

import org.jspecify.annotations.NullMarked;
