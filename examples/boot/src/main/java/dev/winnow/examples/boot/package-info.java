/** A Spring Boot web application that caches method results and Hibernate's entities in one Winnow manager. */
@NullMarked
package dev.winnow.examples.boot;

import org.jspecify.annotations.NullMarked;
