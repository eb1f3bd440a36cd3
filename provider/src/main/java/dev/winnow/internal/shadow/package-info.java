/**
 * Owns what watches the traffic without affecting it: shadow policies and hot keys. It sees entries only as
 * {@link dev.winnow.internal.shadow.ObservedEntry}, and may call {@code policy}, {@code sketch} and {@code time}.
 */
@NullMarked
package dev.winnow.internal.shadow;

import org.jspecify.annotations.NullMarked;
