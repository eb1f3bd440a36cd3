/** A rate limiter that keeps Bucket4j's buckets in a cache. Calls only Bucket4j and JCache. */
@NullMarked
package dev.winnow.examples.bucket4j;

import org.jspecify.annotations.NullMarked;
