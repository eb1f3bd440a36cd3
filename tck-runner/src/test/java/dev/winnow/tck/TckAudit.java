package dev.winnow.tck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.cache.Cache;
import javax.cache.CacheManager;
import javax.cache.Caching;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks, from what a run of the TCK left behind, that all of it ran. A green run does not show that: the TCK reports
 * a test that it excludes as passed, and says so only in its log.
 */
class TckAudit {
    private static final Path REPORTS = Path.of(System.getProperty("tck.reports"));
    private static final Pattern EXCLUSION = Pattern.compile("EXCLUDING TEST '(.+?)'\\s+'(.+?)'");
    private static final String ANNOTATION_PACKAGE = "org.jsr107.tck.annotation.";

    @Test
    void everyTestPassed() throws Exception {
        assertThat(countCases("not(skipped or failure or error or flakyFailure or flakyError)"))
                .as("tests that passed")
                .isEqualTo(countCases("true()"))
                .isEqualTo(493);
    }

    @Test
    void theAnnotationTestsExecuted() throws Exception {
        assertThat(countCases("starts-with(@classname, '" + ANNOTATION_PACKAGE + "')"))
                .as("annotation tests")
                .isEqualTo(12);
        assertThat(exclusions()).noneMatch(test -> test.startsWith(ANNOTATION_PACKAGE));
    }

    @Test
    void onlyThePlaceholderWasExcluded() throws IOException {
        assertThat(exclusions()).containsExactly("org.jsr107.tck.CachingTest#dummyTest");
    }

    @Test
    void winnowIsTheOnlyProvider() {
        assertThat(Caching.getCachingProviders())
                .extracting(provider -> provider.getClass().getName())
                .containsExactly("dev.winnow.WinnowCachingProvider");
    }

    /** The TCK lets a misspelt type pass. */
    @ParameterizedTest
    @ValueSource(classes = {CacheManager.class, Cache.class, Cache.Entry.class})
    void theUnwrapTypeExists(Class<?> standardType) throws ClassNotFoundException {
        assertThat(Class.forName(System.getProperty(standardType.getCanonicalName())))
                .isAssignableTo(standardType);
    }

    private static int countCases(String xpathCondition) throws Exception {
        var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
        var query = XPathFactory.newInstance().newXPath().compile("//testcase[" + xpathCondition + "]");
        int count = 0;
        for (Path report : files("TEST-*.xml")) {
            count += query.evaluateExpression(parser.parse(report.toFile()), XPathNodes.class)
                    .size();
        }
        return count;
    }

    private static List<String> exclusions() throws IOException {
        List<String> tests = new ArrayList<>();
        for (Path log : files("*-output.txt")) {
            EXCLUSION
                    .matcher(Files.readString(log, ISO_8859_1))
                    .results()
                    .forEach(match -> tests.add(match.group(1) + "#" + match.group(2)));
        }
        return tests;
    }

    private static List<Path> files(String glob) throws IOException {
        List<Path> files = new ArrayList<>();
        try (var matches = Files.newDirectoryStream(REPORTS, glob)) {
            matches.forEach(files::add);
        }
        return files;
    }
}
