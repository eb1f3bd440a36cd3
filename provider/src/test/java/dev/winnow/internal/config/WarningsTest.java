package dev.winnow.internal.config;

import static dev.winnow.internal.config.Fixtures.code;
import static dev.winnow.internal.config.Fixtures.load;
import static dev.winnow.internal.config.Fixtures.settings;
import static dev.winnow.internal.config.Fixtures.spec;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.testing.LogCapture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Settings that start, but probably do not mean what was intended. In the tables, a semicolon ends a line. */
class WarningsTest {
    @AutoClose
    private final LogCapture log = new LogCapture();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            winnow.caches.books.trial.policy=mru                  | "winnow.caches.books.trial-policy"?
            winnow.caches.a.b.Shadow.policy=mru                   | "winnow.caches.a.b.shadow"?
            winnow.caches.books.eviction.policy=mru               | "winnow.caches.books.policy"?
            winnow.caches.default.policy=mru                      | "winnow.default.policy"?
            winnow.caches."books".policy=mru                      | "winnow.caches.books.policy"?
            winnow.caches.[a.b].policy=mru                        | "winnow.caches.a.b.policy"?
            winnow.caches.books..policy=mru                       | "winnow.caches.books.policy"?
            winnow.caches.bÃ¼cher.policy=mru                      | "winnow.caches.bücher.policy"?
            winnow.caches.b\\ufffdcher.policy=mru                 | change of encoding
            maximum-size=5                                        | "winnow.default.maximum-size"?
            statistics: true                                      | "winnow.default.statistics"?
            books.maximumSize = 5                                 | "winnow.caches.books.maximum-size"?
            winow.default.maximum-size=5                          | "winnow.default.maximum-size"?
            winow.policy=lru                                      | "winnow.default.policy"?
            maximum-size=5;winnow.default.policy=lru              | "winnow.default.maximum-size"?
            policy=mru;winnow.default.shards=2                    | "winnow.default.policy"?
            caches.a.b.shards=2;winnow.default.policy=lru         | "winnow.caches.a.b.shards"?
            winnwo.caches.a.trial-policy=lru;winnow.default.shards=2 | "winnow.caches.a.trial-policy"?
            WINNOW_DEFAULT_HOT_KEYS=5;winnow.default.policy=lru   | "winnow.default.hot-keys"?
            -Dwinnow.default.shards=2;winnow.default.policy=lru   | "winnow.default.shards"?
            winnow.default.shards=128;winnow.default.maximum-size=100 | 28 of the 128 shards
            winnow.default.decay=10x                              | adaptive ignores it
            winnow.caches.books.admission=tinylfu                 | adaptive ignores it
            winnow.caches.books.counting=estimated;winnow.default.policy=lru | lru ignores it
            winnow.caches.books.trial-percent=5                   | without a trial-policy
            winnow.caches.books.trial-max-load-rate=5             | without a trial-policy
            winnow.caches.books.trial-max-load-failures=5         | without a trial-policy
            winnow.caches.books.trial-max-load-p99=1s             | without a trial-policy
            winnow.caches.books.aging=dynamic;winnow.default.policy=lru | lru ignores it
            winnow.default.aging=dynamic;winnow.default.policy=fbr;winnow.default.counting=estimated | always halved
            winnow.default.aging=window;winnow.default.policy=mfu | without an interval
            winnow.default.aging=exponential;winnow.default.policy=fbr | without an interval
            winnow.default.trial-policy=adaptive                  | no trial runs
            winnow.default.refresh-after-write=1m;winnow.default.expire-after-write=60s | expires before
            """)
    void aLikelyMistakeGetsOneWarningWithItsLineAndMeaning(String lines, String meaning) throws IOException {
        Settings settings = read(("# first;" + lines).replace(';', '\n').getBytes(UTF_8));
        spec(settings, "books");
        spec(settings, "films");

        assertThat(log.lines)
                .singleElement()
                .asString()
                .startsWith("WARNING")
                .contains("app.properties\", line 2", meaning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "policy=strict;statistics=true;pool.maximum-size=5;window.default.maximum-size=800;winnow.default.shards=2",
                "winnow.caches.trial.policy=mru;winnow.caches.app.trial.maximum-size=5;winnow.caches.com.acme.*.policy=lru",
                "winnow.caches.default.policy=mru;winnow.default.policy=lru;winnow.caches.bücher.shards=2",
                "winnow.default.shards=100;winnow.default.maximum-size=100",
                "winnow.default.shards=8;winnow.default.maximum-size=0",
                "winnow.default.decay=off;winnow.default.admission=off;winnow.default.trial-percent=5",
                "winnow.default.decay=10x;winnow.default.shadow=fbr;winnow.default.counting=estimated",
                "winnow.default.decay=10x;winnow.default.trial-policy=fbr",
                "winnow.default.trial-max-load-rate=5;winnow.caches.books.trial-max-load-p99=off",
                "winnow.caches.books.trial-max-load-rate=off;winnow.caches.books.trial-max-load-failures=off",
                "winnow.caches.books.trial-max-load-p99=1s;winnow.default.trial-policy=mru",
                "winnow.default.aging=dynamic;winnow.default.policy=fbr",
                "winnow.default.aging=halving;winnow.default.policy=lru",
                "winnow.default.aging=window;winnow.default.decay=10x;winnow.default.shadow=mfu",
                "winnow.default.decay=10x;winnow.default.policy=fbr;winnow.caches.books.policy=adaptive",
                "winnow.default.refresh-after-write=59s;winnow.default.expire-after-write=1m"
            })
    void soundSettingsAndOtherProgramsKeysGetNone(String lines) throws IOException {
        spec(read(lines.replace(';', '\n').getBytes(UTF_8)), "books");

        assertThat(log.lines).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "# winnow.default.policy=lru", "password=secret"})
    void aNamedFileWithNoKeyOfOursGetsOne(String text) throws IOException {
        read(text.getBytes(UTF_8));

        assertThat(log.lines)
                .singleElement()
                .asString()
                .contains("app.properties", "has no effect")
                .doesNotContain("secret");
    }

    @Test
    void aSystemPropertyMustResembleThePrefixAndAManagersNeedNot() {
        Properties properties = new Properties();
        properties.setProperty("expire-after-write", "1m");
        System.setProperty("maximum-size", "5");
        System.setProperty("winow.default.policy", "lru");
        try {
            load(properties);
        } finally {
            System.clearProperty("maximum-size");
            System.clearProperty("winow.default.policy");
        }

        assertThat(log.lines)
                .satisfiesExactly(
                        line -> assertThat(line).contains("system properties", "\"winnow.default.policy\"?"),
                        line -> assertThat(line)
                                .contains("manager's properties", "\"winnow.default.expire-after-write\"?"));
    }

    @Test
    void settingsInCodeAndLaterBoundsAreCheckedToo() {
        CacheSpec spec = settings().specFor("books", code().setShards(16).setMaximumSize(10));

        assertThat(log.lines).singleElement().asString().contains("configuration of cache \"books\"", "6 of the 16");
        assertThat(spec.emptyShardsWarning(15)).get().asString().contains("1 of the 16");
        assertThat(spec.emptyShardsWarning(16)).isEmpty();
    }

    @Test
    void aStrayByteInAUtf8LineIsReportedWithHowTheLineWasRead() throws IOException {
        var bytes = new ByteArrayOutputStream();
        bytes.write("# für\r\ntitle=Bücher\r\n".getBytes(ISO_8859_1));
        bytes.write("winnow.caches.bücher".getBytes(UTF_8));
        bytes.write(0xFF);
        bytes.write(".policy=mru\r\nwinnow.caches.書.policy=mru".getBytes(UTF_8));

        assertThat(read(bytes.toByteArray()).declaredCaches()).containsExactly("bÃ¼cherÿ", "書");
        assertThat(log.lines).singleElement().asString().contains("line 3", "read as Latin-1", "bÃ¼cherÿ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"winnow.caches.书籍.policy=mru", "winnow.caches.\\\n书籍.policy=mru"})
    void aNameInAnotherCodePageIsReportedWithHowItWasRead(String text) throws IOException {
        Settings settings = read(text.getBytes(Charset.forName("GBK")));

        assertThat(log.lines)
                .singleElement()
                .asString()
                .contains(
                        "line 1",
                        "read as Latin-1",
                        settings.declaredCaches().iterator().next());
    }

    private Settings read(byte[] bytes) throws IOException {
        return load(Files.write(folder.resolve("app.properties"), bytes).toUri());
    }
}
