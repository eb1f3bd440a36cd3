/**
 * Owns the MXBeans and their names. It sees a cache only through the public API and {@code ManagedCache}, and calls
 * {@code config} to read a value that a client writes.
 */
@NullMarked
package dev.winnow.internal.management;

import org.jspecify.annotations.NullMarked;
