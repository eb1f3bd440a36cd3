/**
 * Small helpers that every layer may use: logging, error handling and text. They call nothing else in Winnow.
 */
@NullMarked
package dev.winnow.internal.support;

import org.jspecify.annotations.NullMarked;
