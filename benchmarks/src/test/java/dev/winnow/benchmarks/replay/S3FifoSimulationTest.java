package dev.winnow.benchmarks.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class S3FifoSimulationTest {
    @Test
    void aKeyHitTwiceOrReturningAsAGhostOutlivesAScan() {
        Trace trace = Traces.of("aaabbcdefcghijklabc");
        Simulation simulation = new S3FifoSimulation(trace, 4);
        StringBuilder outcomes = new StringBuilder();
        for (int request = 0; request < trace.requests(); request++) {
            outcomes.append(simulation.access(trace.keyAt(request)) ? 'H' : '.');
        }
        assertThat(outcomes).hasToString(".HH.H...........H.H");
    }

    @Test
    void everyRequestEndsAsInANaiveModel() {
        Random random = new Random(5);
        for (int round = 0; round < 60; round++) {
            Trace plain = Traces.of(
                    random.ints(1_000, 1, 80).map(random::nextInt).boxed().toList());
            Trace trace = round % 2 == 0 ? plain : plain.weighted(key -> 1 + random.nextInt(6));
            int capacity = 1 + round;
            Simulation simulation = new S3FifoSimulation(trace, capacity);
            Model model = new Model(trace, capacity);
            for (int request = 0; request < trace.requests(); request++) {
                int key = trace.keyAt(request);
                assertThat(simulation.access(key)).isEqualTo(model.access(key));
            }
        }
    }

    private static final class Model {
        final Deque<Integer> small = new ArrayDeque<>();
        final Deque<Integer> main = new ArrayDeque<>();
        final Deque<Integer> ghosts = new ArrayDeque<>();
        final Map<Integer, Integer> hits = new HashMap<>();
        final Trace trace;
        final int capacity;

        Model(Trace trace, int capacity) {
            this.trace = trace;
            this.capacity = capacity;
        }

        boolean access(Integer key) {
            if (hits.computeIfPresent(key, (unused, count) -> Math.min(3, count + 1)) != null) {
                return true;
            }
            if (trace.weightOf(key) <= capacity) {
                boolean returned = ghosts.remove(key);
                while (weight(hits.keySet()) + trace.weightOf(key) > capacity) {
                    evict();
                }
                (returned ? main : small).add(key);
                hits.put(key, 0);
            }
            return false;
        }

        void evict() {
            int mainShare = capacity - Math.max(1, capacity / 10);
            boolean fromSmall = !small.isEmpty() && weight(main) <= mainShare;
            Deque<Integer> queue = fromSmall ? small : main;
            while (!queue.isEmpty()) {
                int key = queue.remove();
                int count = hits.getOrDefault(key, 0);
                if (count <= (fromSmall ? 1 : 0)) {
                    hits.remove(key);
                    if (fromSmall) {
                        ghosts.add(key);
                    }
                    break;
                }
                hits.put(key, fromSmall ? 0 : count - 1);
                main.add(key);
            }
            while (weight(ghosts) > mainShare) {
                ghosts.remove();
            }
        }

        int weight(Collection<Integer> keys) {
            return keys.stream().mapToInt(trace::weightOf).sum();
        }
    }
}
