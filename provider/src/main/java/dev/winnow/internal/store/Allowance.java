package dev.winnow.internal.store;

/** Lends a shard its capacity, in place of a fixed bound. It is called under the shard's lock, so it must not wait. */
public interface Allowance {
    /** The shard, as its lender sees it. These methods take the shard's lock. */
    interface Borrower {
        /** The capacity that it holds and may keep. */
        long held();

        /** The capacity that it has surrendered and is yet to free. */
        long surrendered();

        /** Lowers the capacity by up to an amount, which is repaid as it becomes free. It evicts nothing. */
        void surrender(long amount);

        /** Evicts what no longer fits, which calls the user's listener. */
        void shrink();
    }

    /** Returns at least what is needed, or 0 if the shard must evict instead. */
    long borrow(long held, long needed);

    void repay(long amount);

    void recordInsertion(int hash);

    void recordEviction(int hash, long weight);
}
