package dev.winnow.examples.jmx;

import dev.winnow.WinnowCache;
import dev.winnow.WinnowConfiguration;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;

/** Fills a cache, serves its beans, and has a {@link Client} in a second JVM read them and shrink it. */
public final class RemoteResize {
    private RemoteResize() {}

    public static void main(String[] args) throws IOException, InterruptedException, URISyntaxException {
        try (CacheManager manager = Caching.getCachingProvider().getCacheManager();
                var server = new LoopbackServer()) {
            WinnowCache<?, ?> cache = managedCache(manager, "pages");
            runClient(server, "pages", 25).forEach(System.out::println);
            System.out.println("After the client's resize: " + cache.size() + " entries, bound " + cache.capacity());
        }
    }

    static WinnowCache<?, ?> managedCache(CacheManager manager, String name) {
        Cache<Integer, String> cache = manager.createCache(
                name,
                new WinnowConfiguration<Integer, String>()
                        .setMaximumSize(100)
                        .setStatisticsEnabled(true) // the statistics bean
                        .setManagementEnabled(true)); // the configuration and policy beans
        for (int page = 0; page < 80; page++) {
            cache.put(page, "Page " + page);
            cache.get(page / 4);
        }
        return cache.unwrap(WinnowCache.class);
    }

    /** Runs the client with this example's own classes as its whole class path, and returns what it printed. */
    static List<String> runClient(LoopbackServer server, String cache, long maximumSize)
            throws IOException, InterruptedException, URISyntaxException {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        Path classes = Path.of(
                Client.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        var command = new ProcessBuilder(
                java.toString(),
                "-cp",
                classes.toString(),
                Client.class.getName(),
                server.url.toString(),
                cache,
                Long.toString(maximumSize));
        command.environment().put(Client.PASSWORD_VARIABLE, server.password);

        Process client = command.redirectErrorStream(true).start();
        try (BufferedReader reader = client.inputReader()) {
            List<String> output = reader.lines().toList();
            if (client.waitFor() != 0) {
                throw new IOException("The client failed:\n" + String.join("\n", output));
            }
            return output;
        } finally {
            client.destroy();
        }
    }
}
