package dev.winnow.faults;

import static dev.winnow.testing.Box.box;

import dev.winnow.Scan;
import dev.winnow.WinnowCache;
import dev.winnow.testing.Box;
import dev.winnow.testing.Database;
import dev.winnow.testing.Recorder;
import dev.winnow.testing.TestProvider;
import java.util.List;

/** A fresh small cache on a fake clock, with all that it calls. */
final class Subject {
    final TestProvider provider = new TestProvider();
    final Database database = new Database();
    final Recorder heardAtOnce = new Recorder(event -> {});
    final Recorder heardLater = new Recorder(event -> {});
    final Setup setup;
    final List<String> keys;
    final WinnowCache<String, Box> cache;

    /** A scan that an operation has opened, or null. */
    Scan scan;

    Subject(Setup setup) {
        this.setup = setup;
        this.keys = setup.keys();
        for (int i = 0; i < keys.size(); i++) {
            database.rows.put(keys.get(i), box(i));
        }
        this.cache = provider.manager().createCache("subject", setup.configuration(this));
    }

    /** Writes the first keys, and gives them several frequencies. */
    void fill(int entries) {
        for (int i = 0; i < entries; i++) {
            cache.put(keys.get(i), box(i));
        }
        for (int i = 0; i < entries; i += 3) {
            for (int hit = 0; hit <= i % 4; hit++) {
                cache.get(keys.get(i));
            }
        }
        cache.frequency(keys.get(0)); // drains the read buffer
    }

    void endScan() {
        if (scan != null) {
            scan.close();
            scan = null;
        }
    }

    void close() {
        cache.getCacheManager().close();
    }
}
