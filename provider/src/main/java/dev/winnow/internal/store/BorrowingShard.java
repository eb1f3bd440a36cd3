package dev.winnow.internal.store;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Ties a shard to its {@link Allowance}. */
record BorrowingShard<K>(Shard<K> shard, Consumer<@Nullable Eviction<K>> announcer) implements Allowance.Borrower {
    @Override
    public long held() {
        return shard.inspect(ShardState::bound);
    }

    @Override
    public long surrendered() {
        return shard.inspect(state -> state.evictor.capacity() - state.bound());
    }

    @Override
    public void surrender(long amount) {
        shard.maintain(state -> state.surrender(amount));
    }

    @Override
    public void shrink() {
        shard.shrink(announcer);
    }
}
