package dev.winnow.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.internal.time.Expiration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TimerWheelTest {
    private static final long TOLERANCE = TimeUnit.MILLISECONDS.toNanos(135);

    @Property(seed = "64", tries = 100)
    void aNodeIsDueNeverEarlyAndAtMostOneTickLate(@ForAll long seed) {
        Random random = new Random(seed);
        long now = span(random);
        TimerWheel wheel = new TimerWheel(now);
        List<TimedNode<?>> waiting = new ArrayList<>();

        for (int step = 0; step < 300; step++) {
            TimedNode<Integer> node = new TimedNode<>(step, step);
            node.setExpiration(Expiration.until(now + span(random)));
            wheel.schedule(node);
            waiting.add(node);
            TimedNode<?> renewed = waiting.get(random.nextInt(waiting.size()));
            renewed.setExpiration(Expiration.until(renewed.deadline() + span(random) / 64)); // the wheel is not told

            now += span(random) / 16;
            wheel.advance(now);
            while (wheel.hasWork()) {
                for (TimedNode<?> due : wheel.collectDue(now, 7)) {
                    assertThat(due.deadline()).isLessThanOrEqualTo(now);
                    assertThat(waiting.remove(due)).isTrue();
                    wheel.cancel(due);
                }
            }

            long overdue = now - TOLERANCE;
            assertThat(waiting).hasSize((int) wheel.size()).noneMatch(left -> left.deadline() <= overdue);
        }
    }

    /** From nanoseconds to years, with every order of magnitude equally likely. */
    private static long span(Random random) {
        return random.nextLong() >>> (7 + random.nextInt(40));
    }
}
