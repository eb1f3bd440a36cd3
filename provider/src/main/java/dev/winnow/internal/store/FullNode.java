package dev.winnow.internal.store;

import dev.winnow.internal.concurrent.Handles;
import dev.winnow.internal.time.Expiration;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A node with every optional field. */
public final class FullNode<K> extends TimedNode<K> {
    private static final VarHandle REFRESH_AT = Handles.field(MethodHandles.lookup(), "refreshAt", long.class);

    private long weight;
    private volatile long limit = Expiration.NEVER;
    private volatile long refreshAt = Expiration.NEVER;

    FullNode(K key, int hash) {
        super(key, hash);
    }

    /** When the value is due for a refresh. */
    public long refreshAt() {
        return refreshAt;
    }

    public void setRefreshAt(long time) {
        refreshAt = time;
    }

    public boolean moveRefreshAt(long from, long to) {
        return REFRESH_AT.compareAndSet(this, from, to);
    }

    @Override
    NodeShape shape() {
        return NodeShape.FULL;
    }

    @Override
    public long weight() {
        return weight;
    }

    @Override
    void setWeight(long weight) {
        this.weight = weight;
    }

    @Override
    long limit() {
        return limit;
    }

    @Override
    void setLimit(long limit) {
        this.limit = limit;
    }
}
