/**
 * Owns the forms in which a cache keeps a value that it stores by value. Each gives what Java serialization would, and
 * {@link dev.winnow.internal.copy.StoredForms} picks the fastest that can. It may call {@code concurrent} and {@code support}.
 */
@NullMarked
package dev.winnow.internal.copy;

import org.jspecify.annotations.NullMarked;
