package dev.winnow.internal.concurrent;

import static dev.winnow.testing.Box.box;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.Box;
import dev.winnow.testing.Internals;
import dev.winnow.testing.Threads;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LoadTokensTest {
    private final LoadTokens<Box> tokens = new LoadTokens<>();

    @Test
    void loadsOfAKeyShareATokenUntilItIsRevoked() {
        var first = tokens.acquire(box(1));
        var other = tokens.acquire(box(2));
        tokens.acquire(box(1)).close();
        assertThat(tokens.acquire(box(1))).isSameAs(first);

        tokens.revoke(box(1), box(1).hashCode());

        assertThat(first.isRevoked()).isTrue();
        assertThat(other.isRevoked()).isFalse();
        assertThat(tokens.acquire(box(1)).isRevoked()).isFalse();
    }

    @Test
    void aClosedTokenLeavesNothingBehindEvenIfItsKeyWasMutated() {
        Box key = box(1);
        var token = tokens.acquire(key);

        key.number++;
        token.close();

        assertThat((Map<?, ?>) Internals.field(tokens, "valid")).isEmpty();
    }

    @Test
    void noRevocationIsLostWhileOthersComeAndGo() {
        Threads.race(3, thread -> {
            for (int round = 0; round < 20_000; round++) {
                try (var token = tokens.acquire(box(1))) {
                    if (thread > 0) {
                        tokens.revoke(box(1), box(1).hashCode());
                        assertThat(token.isRevoked()).isTrue();
                    }
                }
            }
        });
    }
}
