/**
 * Owns the order in which entries are evicted, and nothing else. Everything here is single-threaded and knows no lock,
 * clock, key or value, so the same code serves a live cache and a simulation.
 */
@NullMarked
package dev.winnow.internal.policy;

import org.jspecify.annotations.NullMarked;
