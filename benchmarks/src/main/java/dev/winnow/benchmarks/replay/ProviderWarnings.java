package dev.winnow.benchmarks.replay;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.logging.Filter;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** While open, turns the provider's warnings into notes. Each is given once, though every cell opens a cache of its own. */
final class ProviderWarnings implements AutoCloseable {
    private final Logger logger = Logger.getLogger("dev.winnow");
    private final @Nullable Filter original = logger.getFilter();

    ProviderWarnings(Consumer<String> notes) {
        Set<String> given = ConcurrentHashMap.newKeySet();
        logger.setFilter(entry -> {
            if (!entry.getLevel().equals(Level.WARNING) || entry.getThrown() != null) {
                return true;
            }
            if (given.add(entry.getMessage())) {
                notes.accept(entry.getMessage());
            }
            return false;
        });
    }

    @Override
    public void close() {
        logger.setFilter(original);
    }
}
