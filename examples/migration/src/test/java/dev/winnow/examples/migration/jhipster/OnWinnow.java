package dev.winnow.examples.migration.jhipster;

import dev.winnow.WinnowConfiguration;
import java.time.Duration;
import javax.cache.configuration.Configuration;

/** The one expression that the recipe edits, after the edit. */
final class OnWinnow {
    private OnWinnow() {}

    static Configuration<Object, Object> configuration(long maxEntries, int timeToLiveSeconds) {
        return new WinnowConfiguration<>()
                .setStoreByValue(false)
                .setMaximumSize(maxEntries)
                .setExpireAfterWrite(Duration.ofSeconds(timeToLiveSeconds));
    }
}
