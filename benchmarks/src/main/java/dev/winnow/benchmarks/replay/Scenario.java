package dev.winnow.benchmarks.replay;

import dev.winnow.EvictionPolicy;

/**
 * One cell of the evaluation.
 *
 * @param part the cells of a group that share this also get a row of their own
 * @param capacity in entries or, if the trace has weights, in bytes
 */
record Scenario(String part, String name, Traffic traffic, long capacity) {
    Outcome run(Group group) {
        Trace trace = traffic.trace();
        return new Outcome(
                group,
                part,
                name,
                capacity,
                score(new WinnowSimulation(EvictionPolicy.ADAPTIVE, trace, capacity)),
                score(new CaffeineSimulation(trace, capacity)),
                score(new LruSimulation(trace, capacity)),
                score(new S3FifoSimulation(trace, capacity)));
    }

    private Score score(CacheSimulation cache) {
        try (cache) {
            return traffic.replay(cache);
        }
    }

    record Outcome(
            Group group,
            String part,
            String name,
            long capacity,
            Score adaptive,
            Score caffeine,
            Score lru,
            Score s3Fifo) {}
}
