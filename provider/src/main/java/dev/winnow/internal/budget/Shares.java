package dev.winnow.internal.budget;

import java.util.List;

/**
 * Moves the accounts' targets towards the split in which a further byte saves the same load time everywhere. Each round
 * multiplies a target by a factor that grows with its gain over the mean (the multiplicative weights method).
 */
final class Shares {
    /** What an account with no gain loses in a round. */
    private static final double STEP = 0.05;

    /** The most steps that an account gains in a round. */
    private static final double MAX_STEPS = 4;

    /** The part of its target over which an account's gain is measured, at the least. */
    private static final double MARGIN = 0.125;

    /** What a miss costs besides its load. It also keeps the jitter of trivial loads from counting. */
    private static final double MISS_NANOS = 20_000;

    /** No target falls below this part of the budget, so that small caches stay whole and any can show a gain. */
    private static final int FLOOR_DIVISOR = 256;

    /** With many accounts the floor is lower, so that together they take no more than this part. */
    private static final int FLOORS_DIVISOR = 4;

    private Shares() {}

    /** Ends a round. An account whose loads are not seen is taken to have the geometric mean of the others' costs. */
    static void learn(List<Account> accounts) {
        double usualCost = Math.exp(accounts.stream()
                .mapToDouble(account -> account.loadNanos.getAsDouble())
                .filter(nanos -> nanos > 0)
                .map(nanos -> Math.log(nanos + MISS_NANOS))
                .average()
                .orElse(0));
        double[] gains = new double[accounts.size()];
        double gainOfAll = 0;
        double room = 0;
        for (int i = 0; i < gains.length; i++) {
            Account account = accounts.get(i);
            double nanos = account.loadNanos.getAsDouble();
            gains[i] = account.endRound(MARGIN * account.target) * (nanos > 0 ? nanos + MISS_NANOS : usualCost);
            double claim = claimOf(account);
            gainOfAll += gains[i] * claim;
            room += claim;
        }
        if (gainOfAll > 0) {
            for (int i = 0; i < gains.length; i++) {
                accounts.get(i).target *= Math.exp(STEP * Math.min(MAX_STEPS, gains[i] * room / gainOfAll - 1));
            }
        }
    }

    /** Scales the targets so that the claims add up to the budget. */
    static void fit(List<Account> accounts, long budget) {
        double floor = (double) budget / Math.max(FLOOR_DIVISOR, FLOORS_DIVISOR * accounts.size());
        double claims = accounts.stream().mapToDouble(Shares::claimOf).sum();
        double scale = budget / Math.max(1, claims);
        for (Account account : accounts) {
            double scaled = scale < 1 || account.isEvicting() ? account.target * scale : account.target;
            account.target = Math.min((double) budget, Math.max(floor, scaled));
        }
    }

    /** An account that evicts nothing does not want the rest of its target. */
    private static double claimOf(Account account) {
        return account.isEvicting() ? account.target : Math.min(account.target, (double) account.shard.held());
    }
}
