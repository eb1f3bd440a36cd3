package dev.winnow.benchmarks.replay;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A table that also reads well in a terminal, since each column is as wide as its longest cell. */
final class MarkdownTable {
    private final List<Column> columns = new ArrayList<>();

    private record Column(String title, List<String> cells, int width, boolean figures) {
        String pad(String text) {
            String padding = " ".repeat(width - text.length());
            return figures ? padding + text : text + padding;
        }

        /** Lines 0 and 1 are the title and the rule. */
        String line(int line) {
            return line == 1
                    ? "-".repeat(width - 1) + (figures ? ":" : "-")
                    : pad(line == 0 ? title : cells.get(line - 2));
        }
    }

    void addFigures(String title, int leastWidth, List<String> cells) {
        add(title, leastWidth, cells, true);
    }

    void addWords(String title, int leastWidth, List<String> cells) {
        add(title, leastWidth, cells, false);
    }

    private void add(String title, int leastWidth, List<String> cells, boolean figures) {
        int width = cells.stream().mapToInt(String::length).reduce(Math.max(leastWidth, title.length()), Math::max);
        columns.add(new Column(title, cells, width, figures));
    }

    void print(PrintWriter out) {
        for (int line = 0; line < columns.get(0).cells.size() + 2; line++) {
            for (Column column : columns) {
                out.print("| " + column.line(line) + " ");
            }
            out.println("|");
        }
    }
}
