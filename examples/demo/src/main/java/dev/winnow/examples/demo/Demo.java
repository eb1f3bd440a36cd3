package dev.winnow.examples.demo;

import static java.util.Objects.requireNonNull;

import dev.winnow.EvictionPolicy;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/**
 * Prints the hit ratio of every policy on every workload, and then the {@link BudgetTable}.
 * Run it with {@code mvn -q -Pdemo} in the project's root.
 * {@code -Dtrace=FILE} adds a recorded workload, and {@code -Dwatch} keeps the application running for JConsole.
 */
public final class Demo implements AutoCloseable {
    private static final long PAUSE_MILLIS = 1_000;

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext(Services.class);
    private final List<Workload> workloads = new ArrayList<>();

    Demo() {
        var catalogue = context.getBean(Services.Catalogue.class);
        var report = context.getBean(Services.Report.class);
        var messages = context.getBean(Services.Messages.class);
        add("catalogue: stable popularity", "catalogue", () -> Traffic.stablePopularity(catalogue::product));
        add("report: repeated scan", "report", () -> Traffic.repeatedScan(report::page));
        add("messages: lagging consumers", "messages", () -> Traffic.fanOut(messages::message));
    }

    public static void main(String[] args) throws InterruptedException {
        try (var demo = new Demo()) {
            Optional.ofNullable(System.getProperty("trace"))
                    .map(file -> new Trace(Path.of(file)))
                    .ifPresent(demo::add);
            demo.printTable(System.out);
            System.out.println();
            BudgetTable.print(System.out);
            if (Boolean.getBoolean("watch")) {
                demo.keepRunning(System.out);
            }
        } catch (Trace.UnusableException e) {
            System.err.println(e.getMessage());
            System.exit(2);
        }
    }

    void add(Trace trace) {
        var recorded = context.getBean(Services.Recorded.class);
        add("trace: " + trace.name(), "trace", () -> trace.replay(recorded::item));
    }

    private void add(String title, String cacheName, Runnable requests) {
        Cache cache = requireNonNull(context.getBean(CacheManager.class).getCache(cacheName));
        workloads.add(new Workload(title, cache, requests));
    }

    void printTable(PrintStream out) {
        int width = workloads.stream()
                .mapToInt(workload -> workload.title().length())
                .max()
                .orElseThrow();
        String rowStart = "%-" + width + "s %8s";
        out.printf(rowStart, "Hit ratio, read from JMX", "entries");
        for (EvictionPolicy policy : EvictionPolicy.values()) {
            out.printf(" %8s", policy);
        }
        out.println();
        for (Workload workload : workloads) {
            out.printf(rowStart, workload.title(), workload.cacheSize());
            workload.hitPercentages().values().forEach(percent -> out.printf(Locale.ROOT, " %7.1f%%", percent));
            out.println();
        }
    }

    /** Repeats the requests until interrupted, so that a change made in JConsole shows in the statistics. */
    void keepRunning(PrintStream out) throws InterruptedException {
        out.printf(
                "%nStill running. Start `jconsole %s` and open dev.winnow and javax.cache under MBeans. Ctrl-C stops.%n",
                ProcessHandle.current().pid());
        while (true) {
            workloads.forEach(workload -> workload.requests().run());
            Thread.sleep(PAUSE_MILLIS);
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
