/**
 * Holds what Winnow hands to a remote provider in serialized form. Hazelcast sends it to every member, which may run any
 * release, so the names of this package and of its classes must not change.
 */
@NullMarked
package dev.winnow.internal.jcache;

import org.jspecify.annotations.NullMarked;
