/**
 * Owns the reading of {@code ehcache.xml}, versions 3 and 2: what each element means in Winnow's settings, and the report
 * of those that have no equivalent. It may call {@code support}. Only {@code XmlParser} uses {@code java.xml}, so that
 * module's classes load only when such a file is named.
 */
@NullMarked
package dev.winnow.internal.ehcache;

import org.jspecify.annotations.NullMarked;
