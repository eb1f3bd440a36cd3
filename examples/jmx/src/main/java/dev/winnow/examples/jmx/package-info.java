/** A cache that another process reads and resizes over JMX. The server calls Winnow's public API, the client only the JDK. */
@NullMarked
package dev.winnow.examples.jmx;

import org.jspecify.annotations.NullMarked;
