/**
 * Replays access logs and built-in workloads through eviction policies, and reports their hit ratios. A {@code Trace}
 * comes from a {@code LogReader} or a {@code Workload}; a {@code Sweep} runs each {@code Candidate} of a {@code Plan} over it.
 * {@code Evaluate} scores the adaptive policy on the fixed cells of {@code Scenarios}. Nothing here calls the provider's
 * internals.
 */
@NullMarked
package dev.winnow.benchmarks.replay;

import org.jspecify.annotations.NullMarked;
