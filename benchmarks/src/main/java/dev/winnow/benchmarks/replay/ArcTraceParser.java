package dev.winnow.benchmarks.replay;

import java.util.AbstractList;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The traces of Megiddo and Modha's ARC paper: first block, number of blocks, and two fields that do not matter. */
final class ArcTraceParser implements LineParser {
    private static final Pattern RUN = Pattern.compile("(\\d{1,18})\\s++([1-9]\\d{0,8})\\s++\\d++\\s++\\d++");

    /** Four numbers between tabs are likelier to be a table. */
    static boolean recognizes(String line) {
        return line.indexOf('\t') < 0 && RUN.matcher(line).matches();
    }

    @Override
    public @Nullable Requests parse(String line) {
        Matcher run = RUN.matcher(LogText.trim(line));
        return run.matches()
                ? new Requests(new Blocks(Long.parseLong(run.group(1)), Integer.parseInt(run.group(2))), "")
                : null;
    }

    @Override
    public String expectation() {
        return "A line should be four numbers: the first block, the number of blocks, and two more.";
    }

    /** Computed on demand, since a run may be longer than a trace can be. */
    private static final class Blocks extends AbstractList<String> {
        private final long first;
        private final int count;

        Blocks(long first, int count) {
            this.first = first;
            this.count = count;
        }

        @Override
        public String get(int index) {
            return Long.toString(first + Objects.checkIndex(index, count));
        }

        @Override
        public int size() {
            return count;
        }
    }
}
