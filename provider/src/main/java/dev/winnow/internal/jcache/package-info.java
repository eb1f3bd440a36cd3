/**
 * Owns JCache's contract: checks, copying, loading, writing through, events and counters, and the life of caches and
 * managers. All user code is called from here. It may call every other internal package.
 */
@NullMarked
package dev.winnow.internal.jcache;

import org.jspecify.annotations.NullMarked;
