/**
 * Spring's cache abstraction on Winnow. Start with {@link dev.winnow.spring.WinnowSpringCacheManager}.
 *
 * <p>This package only translates: it calls Spring Context, {@code javax.cache} and the provider's public API. Boot,
 * Micrometer and Spring's transaction support are optional, and the classes that use them load only on demand.
 */
@NullMarked
package dev.winnow.spring;

import org.jspecify.annotations.NullMarked;
