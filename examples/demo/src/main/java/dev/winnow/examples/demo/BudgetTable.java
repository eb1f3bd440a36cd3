package dev.winnow.examples.demo;

import dev.winnow.CacheStats;
import dev.winnow.WinnowCache;
import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import java.io.PrintStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import javax.cache.CacheManager;

/** Gives four caches the same requests twice: under one memory budget, and with an equal part of it each. */
final class BudgetTable {
    private static final int BUDGET_MB = 4;
    private static final int VIEWS = 25_000;

    /** Shares move in the background, so requests come in bursts with a pause between, as they would to a service. */
    private static final int VIEWS_PER_BURST = 200;

    private static final List<Row> ROWS = List.of(
            new Row("countries: 200 small values", 100, (view, product, random) -> random.nextInt(200)),
            new Row("products: stable popularity", 300, (view, product, random) -> product),
            new Row("reports: 1,000 large values", 2_000, (view, product, random) -> random.nextInt(1_000)),
            new Row("searches: never repeated", 500, (view, product, random) -> view));

    private BudgetTable() {}

    /** Which key a page view reads. */
    private interface Keys {
        int of(int view, int product, Random random);
    }

    private record Row(String title, int valueBytes, Keys keys) {}

    static void print(PrintStream out) {
        List<CacheStats> shared = run("winnow.memory-budget", BUDGET_MB + "MB");
        List<CacheStats> equal = run("winnow.default.maximum-memory", BUDGET_MB * 1024 / ROWS.size() + "KB");

        out.printf("%-28s %19s %19s%n", "", "one budget", "equal split");
        out.printf(
                "%-28s %9s %9s %9s %9s%n",
                "Four caches in " + BUDGET_MB + " MB", "share", "hit ratio", "share", "hit ratio");
        for (int i = 0; i < ROWS.size(); i++) {
            printRow(out, ROWS.get(i).title(), shared.subList(i, i + 1), equal.subList(i, i + 1));
        }
        printRow(out, "all", shared, equal);
    }

    private static void printRow(PrintStream out, String title, List<CacheStats> shared, List<CacheStats> equal) {
        out.printf(
                Locale.ROOT,
                "%-28s %8.1f%% %8.1f%% %8.1f%% %8.1f%%%n",
                title,
                100 * shared.stream().mapToDouble(CacheStats::budgetShare).sum(),
                hitPercentage(shared),
                100.0 * equal.size() / ROWS.size(),
                hitPercentage(equal));
    }

    /** Every cache gets as many requests, so their ratios can be averaged. */
    private static double hitPercentage(List<CacheStats> caches) {
        return 100 * caches.stream().mapToDouble(CacheStats::hitRatio).average().orElseThrow();
    }

    private static List<CacheStats> run(String setting, String value) {
        var settings = new Properties();
        settings.setProperty(setting, value);
        try (var provider = new WinnowCachingProvider()) {
            CacheManager manager = provider.getCacheManager(URI.create("budget"), null, settings);
            List<WinnowCache<Integer, byte[]>> caches = new ArrayList<>();
            ROWS.forEach(row -> caches.add(open(manager, row)));
            request(caches);
            return caches.stream().map(WinnowCache::stats).toList();
        }
    }

    @SuppressWarnings("unchecked") // a class literal has no type arguments
    private static WinnowCache<Integer, byte[]> open(CacheManager manager, Row row) {
        var configuration = new WinnowConfiguration<Integer, byte[]>()
                .setStoreByValue(false)
                .setStatisticsEnabled(true);
        return manager.createCache(row.title(), configuration).unwrap(WinnowCache.class);
    }

    /** Each page view reads each cache once. */
    private static void request(List<WinnowCache<Integer, byte[]>> caches) {
        IntStream.Builder viewed = IntStream.builder();
        Traffic.stablePopularity(viewed);
        int[] products = viewed.build().limit(VIEWS).toArray();
        var random = new Random(2);
        for (int view = 0; view < products.length; view++) {
            for (int i = 0; i < ROWS.size(); i++) {
                Row row = ROWS.get(i);
                caches.get(i).get(row.keys().of(view, products[view], random), key -> new byte[row.valueBytes()]);
            }
            if (view % VIEWS_PER_BURST == 0) {
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            }
        }
    }
}
