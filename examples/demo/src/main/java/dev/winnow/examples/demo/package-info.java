/**
 * A Spring application that shows where each eviction policy wins. It uses Winnow as any application would: through
 * Spring's annotations, settings and JMX.
 */
@NullMarked
package dev.winnow.examples.demo;

import org.jspecify.annotations.NullMarked;
