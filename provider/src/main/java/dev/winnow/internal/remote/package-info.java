/**
 * Owns the near cache: a local cache in front of another provider's. It reaches the local entries only through
 * {@link dev.winnow.internal.cache.LocalTier}.
 */
@NullMarked
package dev.winnow.internal.remote;

import org.jspecify.annotations.NullMarked;
