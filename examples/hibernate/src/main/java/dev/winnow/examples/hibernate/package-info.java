/** Hibernate's second-level and query cache on H2. Calls only Hibernate, which finds Winnow through JCache. */
@NullMarked
package dev.winnow.examples.hibernate;

import org.jspecify.annotations.NullMarked;
