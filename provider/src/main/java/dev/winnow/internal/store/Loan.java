package dev.winnow.internal.store;

import dev.winnow.EvictionListener.Cause;

/** The capacity that a shard has borrowed from its {@link Allowance}. It needs the shard's lock. */
final class Loan {
    /** Capacity that is unused is repaid, but for about this part of it. */
    static final int SLACK_DIVISOR = 128;

    private final Allowance lender;

    private long amount;

    /** Whether the latest write needed room and got none. */
    private boolean refused;

    Loan(Allowance lender) {
        this.lender = lender;
    }

    /** Returns what was lent for a write, which may need nothing. */
    long extend(long needed, boolean mayAsk) {
        long lent = needed > 0 && mayAsk ? lender.borrow(amount, needed) : 0;
        amount += lent;
        refused = needed > 0 && lent == 0;
        return lent;
    }

    void reduceTo(long capacity) {
        if (amount > capacity) {
            lender.repay(amount - capacity);
            amount = capacity;
        }
    }

    void recordInsertion(int hash) {
        lender.recordInsertion(hash);
    }

    /** Reports an eviction if a larger loan would have spared it. */
    void recordEviction(Node<?> node, Cause cause) {
        if (cause == Cause.RESIZE || (cause == Cause.CAPACITY && refused)) {
            lender.recordEviction(node.hash(), node.weight());
        }
    }
}
