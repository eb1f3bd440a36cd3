/**
 * Checks that an {@code OutOfMemoryError} or a {@code StackOverflowError} leaves a cache whole.
 *
 * <p>An {@link dev.winnow.faults.Experiment} lets an error strike one {@link dev.winnow.faults.Operation} of a fresh cache
 * with one {@link dev.winnow.faults.Setup}, and then examines the cache. {@code InjectionTest} throws the errors from
 * rewritten bytecode. {@code ExhaustionTest} causes real ones, in child JVMs.
 */
package dev.winnow.faults;
