/** A Spring application whose instances share a cache, and the engines for them to share, all on 127.0.0.1. */
@NullMarked
package dev.winnow.examples.cluster;

import org.jspecify.annotations.NullMarked;
