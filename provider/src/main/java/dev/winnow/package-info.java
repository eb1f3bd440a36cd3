/**
 * Winnow's public API: what it offers beyond {@code javax.cache}.
 *
 * <p>Configure a cache with {@link dev.winnow.WinnowConfiguration} or with settings, and reach the extra operations
 * through {@code cache.unwrap(WinnowCache.class)}. Only the listener interface is meant to be implemented by users; the
 * other interfaces may gain methods.
 */
@NullMarked
package dev.winnow;

import org.jspecify.annotations.NullMarked;
