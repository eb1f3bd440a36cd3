package dev.winnow.examples.manual;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.WinnowCachingProvider;
import dev.winnow.examples.manual.Page.Block;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import javax.cache.CacheManager;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds the README and the docs to the product. Every {@code java} block compiles. One that is followed by a {@code text}
 * block is also run, with the {@code properties} blocks under the same heading as its settings, and must print that text.
 */
class ManualTest {
    @ParameterizedTest
    @MethodSource
    void javaCompiles(Block java, @TempDir Path folder) throws IOException {
        Program.compile(java.text(), folder);

        assertThat(folder.resolve("app/Main.class")).exists();
    }

    @ParameterizedTest
    @MethodSource
    @Tag("deep")
    void examplesPrintWhatThePageSays(Block output, @TempDir Path folder) throws IOException, InterruptedException {
        Block java = neighbour(output, -1).orElseThrow();
        assertThat(java.language()).as("the block before an output").isEqualTo("java");
        Program program = Program.compile(java.text(), folder);
        for (Block block : java.page().blocks()) {
            if (block.language().equals("properties") && block.heading().equals(java.heading())) {
                program.addSettings(block.text());
            }
        }

        assertThat(program.output()).isEqualToNormalizingNewlines(output.text());
    }

    @ParameterizedTest
    @MethodSource
    void settingsAreAccepted(Block settings) throws IOException {
        Properties properties = new Properties();
        properties.load(new StringReader(settings.text()));

        try (CacheManager manager = new WinnowCachingProvider().getCacheManager(null, null, properties)) {
            assertThat(manager.getCacheNames())
                    .allSatisfy(name -> assertThat(settings.text()).contains(name));
        }
    }

    @ParameterizedTest
    @MethodSource("dev.winnow.examples.manual.Page#all")
    void linksLeadToFilesAndHeadings(Page page) {
        assertThat(page.links()).allSatisfy(link -> {
            String[] parts = link.split("#", 2);
            Path target = parts[0].isEmpty() ? page.file() : page.file().resolveSibling(parts[0]);
            assertThat(target).exists();
            if (parts.length == 2) {
                assertThat(new Page(target).anchors()).contains(parts[1]);
            }
        });
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        assertThat(Page.readme().links())
                .containsAll(Page.docs().stream().map(page -> "docs/" + page).toList());
    }

    /** The snippets that are not run, since running one compiles it. */
    static Stream<Block> javaCompiles() throws IOException {
        return blocks("java")
                .filter(java -> neighbour(java, 1)
                        .filter(next -> next.language().equals("text"))
                        .isEmpty());
    }

    static Stream<Block> examplesPrintWhatThePageSays() throws IOException {
        return blocks("text");
    }

    static Stream<Block> settingsAreAccepted() throws IOException {
        return blocks("properties");
    }

    private static Stream<Block> blocks(String language) throws IOException {
        return Page.all()
                .flatMap(page -> page.blocks().stream())
                .filter(block -> block.language().equals(language));
    }

    private static Optional<Block> neighbour(Block block, int offset) {
        List<Block> blocks = block.page().blocks();
        int index = blocks.indexOf(block) + offset;
        return index >= 0 && index < blocks.size() ? Optional.of(blocks.get(index)) : Optional.empty();
    }
}
