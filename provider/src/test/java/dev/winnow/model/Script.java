package dev.winnow.model;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import javax.cache.expiry.Duration;

/**
 * How the callbacks behave during one operation: which one fails and for what key, what the expiry policy answers, and
 * what the loader finds.
 *
 * @param base the operation's values start here, so that no value occurs twice in a run
 */
record Script(int base, Role failing, int failingKey, Duration creation, Duration update, Duration access) {
    static final int KEYS = 8;

    enum Role {
        NONE,
        LOADER,
        WRITER,
        PROCESSOR,
        WEIGHER,
        EXPIRY_POLICY,
        LISTENER,
        FILTER,
        EVICTION_LISTENER,
        COMPLETION_LISTENER
    }

    /** What a failing callback throws. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Failure() {
            super("injected", null, false, false);
        }
    }

    static Script random(Random random, int step, int key) {
        Role[] roles = Role.values();
        return new Script(
                100 * step,
                random.nextBoolean() ? Role.NONE : roles[random.nextInt(roles.length)],
                key,
                duration(random),
                random.nextInt(3) == 0 ? null : duration(random),
                random.nextBoolean() ? null : duration(random));
    }

    boolean fails(Role callback, int key) {
        return callback == failing && key == failingKey;
    }

    /** Throws if it is this callback's turn to fail. */
    void enter(Role callback, int key) {
        if (fails(callback, key)) {
            throw new Failure();
        }
    }

    int valueToWrite(int key) {
        return base + key;
    }

    /** The loader finds nothing for one key in five. */
    Integer valueToLoad(int key) {
        return (base / 100 + key) % 5 == 0 ? null : base + 50 + key;
    }

    private static Duration duration(Random random) {
        return switch (random.nextInt(12)) {
            case 0 -> Duration.ZERO;
            case 1, 2 -> Duration.ETERNAL;
            case 3 -> new Duration(TimeUnit.DAYS, Long.MAX_VALUE);
            default -> new Duration(TimeUnit.SECONDS, 10L * (1 + random.nextInt(12)));
        };
    }
}
