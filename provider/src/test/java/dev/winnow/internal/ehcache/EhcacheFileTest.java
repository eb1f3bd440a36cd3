package dev.winnow.internal.ehcache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.winnow.WinnowCachingProvider;
import dev.winnow.WinnowConfiguration;
import dev.winnow.testing.LogCapture;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import javax.cache.CacheException;
import javax.cache.CacheManager;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Winnow adds to the file's meaning. The migration example holds that meaning to Ehcache itself. */
class EhcacheFileTest {
    private static final String BOOKS = "<cache alias='books'><expiry><ttl>60</ttl></expiry><heap>5</heap></cache>";

    private static final long SAFE_SHARE = Runtime.getRuntime().maxMemory() / 16;

    private final WinnowCachingProvider provider = new WinnowCachingProvider();
    private final LogCapture log = new LogCapture();
    private Path folder;
    private URLClassLoader loader;

    @BeforeEach
    void putAFolderOnTheClassPath(@TempDir Path temporary) throws IOException {
        folder = temporary;
        loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
    }

    @AfterEach
    void close() throws IOException {
        provider.close();
        log.close();
        loader.close();
    }

    @Test
    void aFileThatIsFullyAppliedWarnsOfNothing() throws IOException {
        CacheManager manager = open(version3(BOOKS));

        assertThat(manager.getCacheNames()).containsExactly("books");
        assertThat(settings(manager, "books"))
                .containsEntry("maximum-size", 5L)
                .containsEntry("expire-after-write", Duration.ofMinutes(1))
                .containsEntry("store-by-value", false);
        assertThat(log.lines).isEmpty();
    }

    @Test
    void winnowsSettingsOverrideItAndADefaultThatDoesIsReported() throws IOException {
        Files.writeString(
                folder.resolve("winnow.properties"),
                "winnow.default.maximum-size=7\nwinnow.caches.books.expire-after-write=2m");

        assertThat(settings(open(version3(BOOKS)), "books"))
                .containsEntry("maximum-size", 7L)
                .containsEntry("expire-after-write", Duration.ofMinutes(2));
        assertThat(log.lines).singleElement().asString().contains("winnow.default.maximum-size", "\"books\"", "line 2");
    }

    @Test
    void declaredTypesAreEnforcedButFrameworksFindTheCacheWithoutThem() throws IOException {
        CacheManager manager = open(version3("""
                <cache alias='a'><key-type>java.lang.Long</key-type><value-type>byte[]</value-type><heap>5</heap></cache>"""));

        var untyped = manager.getCache("a", Object.class, Object.class);

        assertThat(untyped).isSameAs(manager.getCache("a", Long.class, byte[].class));
        assertThatExceptionOfType(ClassCastException.class).isThrownBy(() -> untyped.put(1L, "text"));
    }

    @Test
    void oneWarningNamesEachCacheAndWhatItDoesNotGet() throws IOException {
        CacheManager manager = open(version3("""
                <service><cluster xmlns='urn:other'/></service>
                <cache-template name='t'><listeners><listener><class>a.Listener</class></listener></listeners></cache-template>
                <cache alias='tiered' uses-template='t'><resources>
                  <heap>2</heap><offheap unit='MB'>2</offheap><disk unit='GB' persistent='true'>1</disk>
                </resources></cache>
                <cache alias='coded'><value-type>a.Missing</value-type><expiry><class>a.Expiry</class></expiry>
                  <loader-writer><class>a.Writer</class></loader-writer><heap>5</heap></cache>
                <cache alias='default-update-timestamps-region'><expiry><ttl>1</ttl></expiry><heap>5</heap></cache>"""));

        assertThat(settings(manager, "tiered")).containsEntry("maximum-memory", 2L << 20);
        assertThat(settings(manager, "default-update-timestamps-region"))
                .containsEntry("maximum-size", Long.MAX_VALUE)
                .doesNotContainKey("expire-after-write");
        assertThat(log.lines)
                .singleElement()
                .asString()
                .containsSubsequence(
                        "ehcache.xml", "\"tiered\"", "off-heap", "disk", "2097152 bytes", "persistence", "a.Listener")
                .containsSubsequence("\"coded\"", "a.Expiry", "a.Writer", "a.Missing")
                .containsSubsequence("timestamps-region\"", "stale", "The manager", "<cluster>");
    }

    @Test
    void version2ReportsWhatItCannotApply() throws IOException {
        CacheManager manager = open("""
                <ehcache><cacheManagerPeerProviderFactory class='a.Peers'/>
                  <defaultCache maxElementsInMemory='2' overflowToDisk='true' maxElementsOnDisk='500'/>
                  <cache name='a' maxBytesLocalHeap='1M' memoryStoreEvictionPolicy='FIFO' timeToLifeSeconds='1'>
                    <cacheEventListenerFactory class='a.Factory'/>
                  </cache>
                </ehcache>""");
        manager.createCache("other", new MutableConfiguration<>());

        assertThat(settings(manager, "a")).containsEntry("maximum-memory", 1L << 20);
        assertThat(settings(manager, "other")).containsEntry("maximum-memory", SAFE_SHARE);
        assertThat(log.lines)
                .singleElement()
                .asString()
                .containsSubsequence("\"a\"", "FIFO", "timeToLifeSeconds", "a.Factory", "disk", "a.Peers");
    }

    @Test
    void aHeapInBytesIsHonouredEvenAboveTheSafeShareAndIsNoLoss() throws IOException {
        CacheManager manager = open(version3("<cache alias='a'><heap unit='kB'>100</heap></cache>"
                + "<cache alias='b'><heap unit='B'>" + 2 * SAFE_SHARE + "</heap></cache>"));
        for (int key = 0; key < 100; key++) {
            manager.getCache("a").put(key, new byte[10_000]);
        }

        assertThat(settings(manager, "a"))
                .containsEntry("maximum-memory", 102_400L)
                .doesNotContainKey("maximum-size");
        assertThat(manager.getCache("a")).hasSize(10);
        assertThat(settings(manager, "b")).containsEntry("maximum-memory", 2 * SAFE_SHARE);
        assertThat(log.lines).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <heap unit='MB'>1</heap><offheap unit='MB'>3</offheap> | 3
            <heap unit='MB'>1</heap><disk unit='MB'>3</disk>       | 1
            <heap>5</heap><disk unit='MB'>3</disk>                 | 3
            """)
    void tiersAmountToTheLargestInMemoryOrElseTheDisk(String tiers, long megabytes) throws IOException {
        CacheManager manager = open(version3("<cache alias='a'><resources>" + tiers + "</resources></cache>"));

        assertThat(settings(manager, "a")).containsEntry("maximum-memory", megabytes << 20);
    }

    @Test
    void cachesWithoutASizeDivideWhatIsLeftOfVersion2sPool() throws IOException {
        CacheManager manager = open("""
                <ehcache maxBytesLocalHeap='10M'>
                  <cache name='own' maxBytesLocalHeap='4M'/><cache name='a'/><cache name='b'/>
                </ehcache>""");

        assertThat(settings(manager, "own")).containsEntry("maximum-memory", 4L << 20);
        assertThat(settings(manager, "a")).containsEntry("maximum-memory", 3L << 20);
        assertThat(log.lines)
                .singleElement()
                .asString()
                .contains("\"a\", \"b\"", "pool")
                .doesNotContain("\"own\"");
    }

    @Test
    void aDefaultThatOverridesAHeapInBytesIsReported() throws IOException {
        Files.writeString(folder.resolve("winnow.properties"), "winnow.default.maximum-size=7");

        assertThat(settings(open(version3("<cache alias='a'><heap unit='MB'>1</heap></cache>")), "a"))
                .containsEntry("maximum-size", 7L)
                .doesNotContainKey("maximum-memory");
        assertThat(log.lines).singleElement().asString().contains("winnow.default.maximum-size", "maximum-memory");
    }

    @Test
    void aHugeTierGetsOnlyASafeShareOfTheHeap() throws IOException {
        CacheManager manager = open(version3(
                "<cache alias='a'><resources><heap>2</heap><offheap unit='PB'>99999</offheap></resources></cache>"));

        assertThat(settings(manager, "a")).containsEntry("maximum-memory", SAFE_SHARE);
    }

    @Test
    void aFileThatNothingNamesIsReportedAndNotRead() throws IOException {
        Files.writeString(folder.resolve("ehcache.xml"), version3(BOOKS));

        assertThat(provider.getCacheManager(null, loader).getCacheNames()).isEmpty();
        assertThat(log.lines).singleElement().asString().contains("ehcache.xml\" is not read");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            <cache alias='a'></cach>                                             | malformed
            <cache/>                                                             | lacks the attribute alias
            <cache alias='a'/><cache alias='a'/>                                 | earlier cache
            <cache alias='a' uses-template='t'/>                                 | names no <cache-template>
            <cache alias='a'><heap>1,000</heap></cache>                          | not a whole number
            <cache alias='a'><heap>0</heap></cache>                              | more than 0
            <cache alias='a'><heap>1</heap><heap>2</heap></cache>                | repeats
            <cache alias='a'><heap>${no.such.size}</heap></cache>                | property "no.such.size"
            <cache alias='a'><expiry><ttl unit='weeks'>1</ttl></expiry></cache>  | none of days, hours
            """)
    void aMistakeGetsTheFileTheLineAndTheCause(String caches, String cause) {
        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> open(version3(caches)))
                .withMessageContainingAll("ehcache.xml", "line 2", cause);
    }

    @Test
    void noSchemaOrDtdIsOpened() throws IOException {
        Path broken = Files.writeString(folder.resolve("broken"), "neither a DTD nor a schema");

        CacheManager manager = open("""
                <!DOCTYPE ehcache SYSTEM '%1$s' [<!ENTITY size '5'>]>
                <ehcache xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:noNamespaceSchemaLocation='%1$s'>
                  <cache name='a' maxEntriesLocalHeap='&size;'/>
                </ehcache>""".formatted(broken.toUri()));

        assertThat(settings(manager, "a")).containsEntry("maximum-size", 5L);
    }

    @Test
    void anExternalEntityIsRefusedByName() throws IOException {
        Path more = Files.writeString(folder.resolve("more.xml"), "<cache name='a'/>");
        String xml = "<!DOCTYPE ehcache [<!ENTITY more SYSTEM '" + more.toUri() + "'>]><ehcache>&more;</ehcache>";

        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> open(xml))
                .withMessageContaining("\"more\" is external");
    }

    @Test
    void theSizeLimitHolds() {
        assertThatExceptionOfType(CacheException.class)
                .isThrownBy(() -> open(version3(" ".repeat(1 << 20))))
                .withMessageContaining("limit of 1 MB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "GBK"})
    void theDeclaredEncodingIsHonoured(String encoding) throws IOException {
        String xml = "<?xml version='1.0' encoding='" + encoding + "'?><ehcache><cache name='\u7F13\u5B58'/></ehcache>";

        assertThat(open(xml.getBytes(Charset.forName(encoding))).getCacheNames())
                .containsExactly("\u7F13\u5B58");
    }

    private static String version3(String body) {
        return "<config xmlns='http://www.ehcache.org/v3'>\n" + body + "</config>";
    }

    private CacheManager open(String xml) throws IOException {
        return open(xml.getBytes(UTF_8));
    }

    private CacheManager open(byte[] xml) throws IOException {
        return provider.getCacheManager(
                Files.write(folder.resolve("ehcache.xml"), xml).toUri(), loader);
    }

    @SuppressWarnings("unchecked") // a class literal has no type arguments
    private static Map<String, Object> settings(CacheManager manager, String cache) {
        return manager.getCache(cache)
                .getConfiguration(WinnowConfiguration.class)
                .getSettings();
    }
}
