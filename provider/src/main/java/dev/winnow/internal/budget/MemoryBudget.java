package dev.winnow.internal.budget;

import dev.winnow.internal.concurrent.CoalescingTask;
import dev.winnow.internal.concurrent.LimitedExecutor;
import dev.winnow.internal.concurrent.Workers;
import dev.winnow.internal.store.Store;
import dev.winnow.internal.time.Ticker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleSupplier;

/**
 * A pool of bytes that shards borrow their capacity from.
 *
 * <p>While the pool has enough, any shard gets what it asks for. After that only one that holds less than its target does, as an
 * overdraft, and the others evict their own entries. A background task ends an overdraft by reclaiming from those who are
 * furthest over their targets, and lets {@link Shares} move the targets after each <em>round</em> of evictions. So a writer
 * touches nothing shared but two counters, and never runs another cache's listener.
 */
public final class MemoryBudget {
    /** A round ends when this part of the budget has been evicted. */
    private static final int ROUND_DIVISOR = 32;

    /** Accounts report their evictions in parts of a round of this size. */
    private static final int REPORT_DIVISOR = 32;

    /** No overdraft begins while the pool is short of more than this part of the budget. */
    private static final int OVERDRAFT_DIVISOR = 32;

    private final List<Account> accounts = new CopyOnWriteArrayList<>();
    private final AtomicLong evicted = new AtomicLong();
    private final AtomicLong free;
    private final long total;
    private final Workers workers;
    private final Ticker ticker;
    private final CoalescingTask balancing;

    /** Runs on every tick, to catch a request that came while the balancing was under way. */
    private final Runnable review = this::balanceIfDue;

    public MemoryBudget(long total, Ticker ticker, Workers workers) {
        this.total = total;
        this.free = new AtomicLong(total);
        this.workers = workers;
        this.ticker = ticker;
        this.balancing = new CoalescingTask(workers.housekeeping.newQueue(1), this::balance);
    }

    public long total() {
        return total;
    }

    /**
     * Lets a store without capacity borrow. It starts with the target of an equal split.
     *
     * @param loadNanos the mean time of its loads, or 0
     * @return what to run once the store has been resized or closed
     */
    public Runnable admit(Store<?> store, DoubleSupplier loadNanos) {
        LimitedExecutor evictions = workers.callbacks.newQueue(1);
        List<Account> opened = new ArrayList<>();
        store.borrowFrom(shard -> {
            Account account = new Account(this, shard, loadNanos, evictions, total / (accounts.size() + 1.0));
            opened.add(account);
            accounts.add(account);
            return account;
        });
        ticker.subscribe(review);
        return () -> accounts.removeAll(opened);
    }

    public void close() {
        ticker.unsubscribe(review);
    }

    /** The longest distance at which a key's return counts. */
    long horizon() {
        return 2 * total;
    }

    /** Returns what is needed and, if there is room, some extra; or 0. */
    long lend(long needed, long extra, boolean entitled) {
        while (true) {
            long left = free.get();
            if (left < needed && !(entitled && left >= -total / OVERDRAFT_DIVISOR)) {
                return 0;
            }
            long loan = left >= needed + extra ? needed + extra : needed;
            if (free.compareAndSet(left, left - loan)) {
                balanceIfDue();
                return loan;
            }
        }
    }

    void takeBack(long amount) {
        free.addAndGet(amount);
    }

    /** Returns false if the amount is too small to report yet. */
    boolean tryReportEvictions(long bytes) {
        boolean enough = bytes >= total / ROUND_DIVISOR / REPORT_DIVISOR;
        if (enough) {
            evicted.addAndGet(bytes);
            balanceIfDue();
        }
        return enough;
    }

    private void balanceIfDue() {
        try {
            if (free.get() < 0 || isRoundOver()) {
                balancing.request();
            }
        } catch (OutOfMemoryError noThread) {
            // The next review asks again.
        }
    }

    private boolean isRoundOver() {
        return evicted.get() > total / ROUND_DIVISOR;
    }

    private void balance() {
        List<Account> open = List.copyOf(accounts);
        if (isRoundOver()) {
            evicted.set(0);
            Shares.learn(open);
        }
        Shares.fit(open, total);
        List<Excess> excesses = open.stream()
                .map(account -> new Excess(account, account.shard.held() - (long) account.target))
                .sorted(Comparator.comparingLong(Excess::bytes).reversed())
                .toList();
        for (Excess excess : excesses) {
            long amount = Math.min(-free.get(), excess.bytes());
            if (amount > 0) {
                excess.account().reclaim(amount);
            }
        }
    }

    /** What an account holds beyond its target. */
    private record Excess(Account account, long bytes) {}
}
