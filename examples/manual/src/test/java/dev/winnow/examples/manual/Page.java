package dev.winnow.examples.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One Markdown page of the manual: its code blocks, links and anchors. */
record Page(Path file) {
    private static final Path ROOT = Path.of("../..");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```$");
    private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)]+)\\)");

    /** A fenced code block, with the heading that it stands under. */
    record Block(Page page, String heading, String language, String text) {
        @Override
        public String toString() {
            return page + ", " + heading;
        }
    }

    static Page readme() {
        return new Page(ROOT.resolve("README.md"));
    }

    static List<Page> docs() throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve("docs"))) {
            return files.filter(file -> file.toString().endsWith(".md"))
                    .sorted()
                    .map(Page::new)
                    .toList();
        }
    }

    static Stream<Page> all() throws IOException {
        return Stream.concat(Stream.of(readme()), docs().stream());
    }

    List<Block> blocks() {
        String text = text();
        List<Block> blocks = new ArrayList<>();
        String heading = "";
        int end = 0;
        for (Matcher block = BLOCK.matcher(text); block.find(); end = block.end()) {
            heading = matches(HEADING, text.substring(end, block.start())).reduce(heading, (earlier, later) -> later);
            blocks.add(new Block(this, heading, block.group(1), block.group(2)));
        }
        return blocks;
    }

    /** The targets of the links that stay inside the repository. */
    List<String> links() {
        return matches(LINK, prose()).toList();
    }

    /** The anchors that GitHub gives the headings. */
    Set<String> anchors() {
        Set<String> anchors = new HashSet<>();
        for (String heading : matches(HEADING, prose()).toList()) {
            String anchor = heading.toLowerCase(Locale.ROOT)
                    .replaceAll("[^\\p{L}\\p{N} _-]", "")
                    .replace(' ', '-');
            String unique = anchor;
            for (int repeat = 1; !anchors.add(unique); repeat++) {
                unique = anchor + "-" + repeat;
            }
        }
        return anchors;
    }

    @Override
    public String toString() {
        return file.getFileName().toString();
    }

    private String prose() {
        return BLOCK.matcher(text()).replaceAll("");
    }

    private String text() {
        try {
            return Files.readString(file).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<String> matches(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(match -> match.group(1));
    }
}
