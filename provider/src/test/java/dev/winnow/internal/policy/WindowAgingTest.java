package dev.winnow.internal.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** How much one call has to forget, which it does under the shard's lock. */
class WindowAgingTest {
    private static final int INTERVAL = 1_600_000;

    private final DecayClock clock = new DecayClock(new DecayInterval(INTERVAL, 0, 0), () -> 0, () -> 0);
    private final WindowAging policy = new WindowAging(new Links(), false, clock);
    private final List<Item> items =
            IntStream.range(0, 5_000).mapToObj(Item::new).toList();

    @Test
    void usesLeaveALongWindowAsGraduallyAsTheyCame() {
        for (Item item : items) {
            policy.add(item);
            clock.countUse();
        }

        pass(INTERVAL - items.size());
        policy.victim();

        assertThat(forgotten()).isOne();
    }

    @Test
    void usesThatLeaveTogetherAreForgottenOverSeveralCalls() {
        items.forEach(item -> policy.adopt(item, 3)); // as in a change of policy
        pass(INTERVAL);

        policy.victim();
        assertThat(forgotten()).isBetween(1L, 512L);
        assertThat(items).allMatch(item -> policy.frequency(item) == 1);

        IntStream.range(0, 10).forEach(call -> policy.victim());
        assertThat(forgotten()).isEqualTo(items.size());
    }

    private void pass(int uses) {
        IntStream.range(0, uses).forEach(use -> clock.countUse());
    }

    private long forgotten() {
        return items.stream().filter(item -> policy.entryOf(item).score == 0).count();
    }
}
