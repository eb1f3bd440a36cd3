/**
 * Settings in, one immutable description of a cache out.
 *
 * <p>{@link dev.winnow.internal.config.Settings} reads and checks a manager's sources, and combines them with the code's
 * configuration into a {@link dev.winnow.internal.config.CacheSpec}. {@link dev.winnow.internal.config.Setting} is the
 * vocabulary. This package may call the API types and {@code javax.cache}, and of the internal packages only {@code support}.
 */
@NullMarked
package dev.winnow.internal.config;

import org.jspecify.annotations.NullMarked;
